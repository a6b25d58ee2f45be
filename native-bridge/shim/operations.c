/* Runs what Node posts, on the engine's thread. */
#include "driver.h"
#include "fonts.h"
#include "images.h"
#include "input.h"
#include "library.h"
#include "mailbox.h"
#include "mirror.h"
#include "os.h"
#include "script.h"
#include "services.h"
#include "stream.h"
#include "views.h"

static Handle renderer;
/* The configuration that is being filled in, of the renderer or of a view. */
static Handle config;
static Handle session;

static Handle string_of(const char* text, size_t size) { return ul.CreateStringUTF8(text, size); }

enum Target { ON_CONFIG, ON_VIEW, ON_RENDERER };
enum Argument { NOTHING, INTEGER, DOUBLE, STRING, COLOR };

/* Calls a function by name, on one object and with at most one argument. That covers every setter. */
static void call(View* view, const Record* record) {
  Handle target = record->n[0] == ON_CONFIG     ? config
                  : record->n[0] == ON_RENDERER ? renderer
                  : view                        ? view->handle
                                                : NULL;
  void* function = target ? require_function(record_a(record)) : NULL;
  if (!function) return;
  switch ((enum Argument)record->n[1]) {
    case NOTHING: ((void (*)(Handle))function)(target); break;
    case INTEGER: ((void (*)(Handle, uint32_t))function)(target, (uint32_t)(int64_t)record->n[2]); break;
    case DOUBLE: ((void (*)(Handle, double))function)(target, record->n[2]); break;
    case COLOR: ((void (*)(Handle, Color))function)(target, ul.ColorParse(record_b(record))); break;
    case STRING: {
      Handle text = string_of(record_b(record), record->b_size);
      ((void (*)(Handle, Handle))function)(target, text);
      ul.DestroyString(text);
    }
  }
}

/* Opens a storage session, after creating the renderer if this is the first start. A second renderer would crash. */
static void start(const Record* record) {
  if (!renderer) {
    install_services();
    install_fonts(record->n[1] != 0);
    install_driver();
    renderer = ul.CreateRenderer(config);
  }
  ul.DestroyConfig(config);
  config = NULL;
  if (session) ul.DestroySession(session);
  Handle name = string_of(record_a(record), record->a_size);
  session = ul.CreateSession(renderer, record->n[0] != 0, name);
  ul.DestroyString(name);
}

/* The event carries the engine's own time: that of its calls, less what our callbacks took inside them. */
static void tick(bool render) {
  double begin = os_now();
  recording_time = 0;
  ul.Update(renderer);
  if (render) {
    ul.RefreshDisplay(renderer, 0);
    ul.Render(renderer);
  }
  double own_time = os_now() - begin - recording_time;
  for (View* view = views; view; view = view->next) {
    if (render) record_target(view);
    report_state(view);
  }
  if (render && stream_is_due) stream_flush(0);
  emit((Record){EV_TICKED, .n = {render, own_time}}, NO_SPAN, NO_SPAN);
}

static void resize(View* view, const double* n) {
  if (ul.major >= 2) {
    ul.ViewResizeWithScale(view->handle, (uint32_t)n[0], (uint32_t)n[1], n[2]);
  } else {
    ul.ViewSetDeviceScale(view->handle, n[2]);
    ul.ViewResize(view->handle, (uint32_t)n[0], (uint32_t)n[1]);
  }
}

static void run_on_view(View* view, const Record* record) {
  switch (record->type) {
    case OP_DESTROY_VIEW: destroy_view(view); return;
    case OP_RESIZE: resize(view, record->n); break;
    case OP_AWAIT_LOAD: view->awaits_load = true; break;
    case OP_MOUSE: fire_mouse(view->handle, record); break;
    case OP_SCROLL: fire_scroll(view->handle, record); break;
    case OP_KEY: fire_key(view->handle, record); break;
    case OP_INSERT_TEXT: insert_text(view->handle, record); break;
    case OP_DELIVER: deliver(view, record); break;
    case OP_SHARE: share(view, record); break;
    case OP_EVALUATE: evaluate(view, record); break;
    case OP_INSPECT: inspect(view, find_view((uint32_t)record->n[0])); break;
  }
}

static void run_operation(const Record* record) {
  View* view = find_view(record->view);
  switch (record->type) {
    case OP_OPEN_LIBRARY: open_library(record_a(record)); break;
    case OP_BIND: bind_functions(); break;
    case OP_CHECK_FONTS: check_system_fonts(); break;
    case OP_SET_IMAGE: set_image(record); break;
    case OP_REMOVE_IMAGE: remove_image(record); break;
    case OP_GAMEPAD: fire_gamepad(renderer, record); break;
    case OP_NEW_CONFIG: config = ul.CreateConfig(); break;
    case OP_START: start(record); break;
    case OP_NEW_VIEW_CONFIG: config = ul.CreateViewConfig(); break;
    case OP_CALL: call(view, record); break;
    case OP_SET_SCRIPT: set_script(record); break;
    case OP_TICK: tick(record->n[0] != 0); break;
    case OP_MARK: emit((Record){EV_MARK, .n = {record->n[0]}}, NO_SPAN, NO_SPAN); break;
    case OP_CREATE_VIEW:
      create_view(record, renderer, config, session);
      ul.DestroyViewConfig(config);
      config = NULL;
      break;
    case OP_REPLAY:
      stream_flush(0);
      mirror_replay();
      stream_flush(record->n[0]);
      for (view = views; view; view = view->next) view->target[0] = 0;
      break;
    default:
      if (view) run_on_view(view, record);
  }
  if (view && record->type != OP_DESTROY_VIEW) report_state(view);
}

HP_EXPORT void hp_exchange(const uint8_t* operations, uint32_t size, double wait, uint8_t* out, uint32_t capacity) {
  exchange(run_operation, (Span){operations, size}, wait, out, capacity);
}

/* No address has more bits than a double holds. */
HP_EXPORT double hp_address(const void* bytes) { return (double)(uintptr_t)bytes; }
