#include "views.h"

#include <stdlib.h>

#include "bytes.h"
#include "driver.h"
#include "library.h"
#include "mailbox.h"
#include "script.h"
#include "stream.h"

static void on_title(View* view, Handle caller, Handle title) {
  (void)caller;
  emit((Record){.type = EV_TITLE, .view = view->id}, string_span(title), NO_SPAN);
}

static void on_cursor(View* view, Handle caller, int cursor) {
  (void)caller;
  emit((Record){EV_CURSOR, view->id, .n = {cursor}}, NO_SPAN, NO_SPAN);
}

static void on_console(View* view, Handle caller, int origin, int level, Handle text, uint32_t line, uint32_t column,
                       Handle source) {
  (void)caller;
  emit((Record){EV_CONSOLE, view->id, .n = {origin, level, line, column}}, string_span(text), string_span(source));
}

/* What every load callback starts with. */
#define FRAME_PARAMETERS View *view, Handle caller, uint64_t frame, bool is_main, Handle url
#define MAIN_FRAME_ONLY                 \
  (void)caller, (void)frame, (void)url; \
  if (!is_main) return

static void on_begin(FRAME_PARAMETERS) {
  MAIN_FRAME_ONLY;
  view->awaits_load = true;
  emit((Record){.type = EV_LOAD_BEGUN, .view = view->id}, string_span(url), NO_SPAN);
}

static void on_fail(FRAME_PARAMETERS, Handle description, Handle domain, int code) {
  MAIN_FRAME_ONLY;
  bool is_status = !strcmp(ul.StringGetData(domain), "HTTPErrorDomain");
  emit((Record){EV_LOAD_FAILED, view->id, .n = {code, is_status}}, string_span(url), string_span(description));
}

static void on_window(FRAME_PARAMETERS) {
  MAIN_FRAME_ONLY;
  install_script(view);
}

/* A page without scripts has no window object until something asks for one. */
static void on_document(FRAME_PARAMETERS) {
  MAIN_FRAME_ONLY;
  install_script(view);
  emit((Record){.type = EV_PARSED, .view = view->id}, string_span(url), NO_SPAN);
}

static void listen(View* view, const char* setter, Callback callback) {
  void* set = require_function(setter);
  if (set && ul.major >= 2) ((void (*)(Handle, Callback, void*, Callback))set)(view->handle, callback, view, NULL);
  else if (set) ((void (*)(Handle, Callback, void*))set)(view->handle, callback, view);
}

void create_view(const Record* record, Handle renderer, Handle config, Handle session) {
  View* view = allocate(sizeof *view);
  *view = (View){.next = views, .id = record->view, .accelerated = record->n[2] != 0, .scripts = record->n[3] != 0};
  views = view;
  bytes_add(&view->prelude, record_a(record), record->a_size);
  view->handle = ul.CreateView(renderer, (uint32_t)record->n[0], (uint32_t)record->n[1], config, session);
  listen(view, "ulViewSetChangeTitleCallback", (Callback)on_title);
  listen(view, "ulViewSetChangeCursorCallback", (Callback)on_cursor);
  listen(view, "ulViewSetAddConsoleMessageCallback", (Callback)on_console);
  listen(view, "ulViewSetBeginLoadingCallback", (Callback)on_begin);
  listen(view, "ulViewSetFailLoadingCallback", (Callback)on_fail);
  listen(view, "ulViewSetWindowObjectReadyCallback", (Callback)on_window);
  listen(view, "ulViewSetDOMReadyCallback", (Callback)on_document);
}

static Handle on_inspector(View* view, Handle caller, bool is_local, Handle url) {
  (void)caller, (void)is_local, (void)url;
  View* inspector = find_view(view->inspector);
  return inspector ? inspector->handle : NULL;
}

void inspect(View* view, View* inspector) {
  if (!inspector) return;
  view->inspector = inspector->id;
  listen(view, "ulViewSetCreateInspectorViewCallback", (Callback)on_inspector);
  ul.ViewCreateLocalInspectorView(view->handle);
}

void destroy_view(View* view) {
  view->scripts = false;
  forget_script(view);
  forget_surface(view);
  ul.DestroyView(view->handle);
  stream_is_due = true;
  View** link = &views;
  while (*link != view) link = &(*link)->next;
  *link = view->next;
  free(view->prelude.data);
  free(view);
}

void report_state(View* view) {
  bool typing = ul.ViewHasInputFocus(view->handle);
  bool back = ul.ViewCanGoBack(view->handle), forward = ul.ViewCanGoForward(view->handle);
  uint32_t state = typing | back << 1 | forward << 2;
  if (state != view->state) emit((Record){EV_STATE, view->id, .n = {typing, back, forward}}, NO_SPAN, NO_SPAN);
  view->state = state;
  /* The engine's own callback for this may belong to the load that was replaced. */
  if (!view->awaits_load || ul.ViewIsLoading(view->handle)) return;
  view->awaits_load = false;
  emit((Record){.type = EV_LOAD_ENDED, .view = view->id}, NO_SPAN, NO_SPAN);
}
