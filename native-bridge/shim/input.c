#include "input.h"

#include "library.h"

void fire_mouse(Handle view, const Record* record) {
  const double* n = record->n;
  Handle event = ul.CreateMouseEvent((int)n[0], (int)n[1], (int)n[2], (int)n[3]);
  ul.ViewFireMouseEvent(view, event);
  ul.DestroyMouseEvent(event);
}

void fire_scroll(Handle view, const Record* record) {
  const double* n = record->n;
  enum { BY_PIXEL };
  Handle event = ul.major >= 2 ? ((Handle (*)(int, int, int, int, int))ul.CreateScrollEvent)(
                                     BY_PIXEL, (int)n[0], (int)n[1], (int)n[2], (int)n[3])
                               : ((Handle (*)(int, int, int))ul.CreateScrollEvent)(BY_PIXEL, (int)n[0], (int)n[1]);
  ul.ViewFireScrollEvent(view, event);
  ul.DestroyScrollEvent(event);
}

void fire_key(Handle view, const Record* record) {
  const double* n = record->n;
  Handle text = ul.CreateStringUTF8(record_a(record), record->a_size);
  Handle event = ul.CreateKeyEvent((int)n[0], (uint32_t)n[1], (int)n[2], 0, text, text, n[3] != 0, n[4] != 0, false);
  ul.ViewFireKeyEvent(view, event);
  ul.DestroyKeyEvent(event);
  ul.DestroyString(text);
}

void insert_text(Handle view, const Record* record) {
  Handle text = ul.CreateStringUTF8(record_a(record), record->a_size);
  ul.EditorInsertText(ul.ViewGetEditor(view), text);
  ul.DestroyString(text);
}

void fire_gamepad(Handle renderer, const Record* record) {
  enum { CONNECTED, DISCONNECTED, AXIS, BUTTON };
  const double* n = record->n;
  uint32_t pad = (uint32_t)n[1];
  if (n[0] == CONNECTED) {
    Handle name = make_string(record_a(record));
    ul.SetGamepadDetails(renderer, pad, name, (uint32_t)n[2], (uint32_t)n[3]);
    ul.DestroyString(name);
  }
  if (n[0] == AXIS) {
    Handle event = ul.CreateGamepadAxisEvent(pad, (uint32_t)n[2], n[3]);
    ul.FireGamepadAxisEvent(renderer, event);
    ul.DestroyGamepadAxisEvent(event);
  } else if (n[0] == BUTTON) {
    Handle event = ul.CreateGamepadButtonEvent(pad, (uint32_t)n[2], n[3]);
    ul.FireGamepadButtonEvent(renderer, event);
    ul.DestroyGamepadButtonEvent(event);
  } else {
    Handle event = ul.CreateGamepadEvent(pad, (int)n[0]);
    ul.FireGamepadEvent(renderer, event);
    ul.DestroyGamepadEvent(event);
  }
}
