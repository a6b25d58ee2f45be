#include "script.h"

#include "bytes.h"
#include "library.h"
#include "mailbox.h"

enum { UINT8_ARRAY = 3 };

/* The source of `(post) => receive`, in UTF-16. */
static Bytes source;
static double time_limit;

void set_script(const Record* record) {
  bytes_clear(&source);
  bytes_add(&source, record_a(record), record->a_size);
  time_limit = record->n[0];
}

static Handle run(Handle context, const void* utf16, size_t size, Handle* exception) {
  Handle text = js.StringCreateWithCharacters(utf16, size / 2);
  Handle result = js.EvaluateScript(context, text, NULL, NULL, 1, exception);
  js.StringRelease(text);
  return result;
}

/* The page's `post(channel, bytes)`. The array fills its buffer. */
static Handle post(Handle context, Handle function, Handle self, size_t count, const Handle* arguments,
                   Handle* exception) {
  (void)self;
  View* view = views;
  while (view && view->post != function) view = view->next;
  double channel = count == 2 ? js.ValueToNumber(context, arguments[0], exception) : 0;
  if (view && count == 2 && js.ValueGetTypedArrayType(context, arguments[1], NULL) == UINT8_ARRAY) {
    size_t size = js.ObjectGetTypedArrayByteLength(context, arguments[1], NULL);
    void* data = js.ObjectGetTypedArrayBytesPtr(context, arguments[1], NULL);
    if (data) emit((Record){EV_POSTED, view->id, .n = {channel}}, (Span){data, size}, NO_SPAN);
  }
  return js.ValueMakeNumber(context, 0);
}

static bool stop_script(Handle context, void* user_data) {
  (void)user_data;
  View* view = views;
  while (view && view->context != js.ContextGetGlobalContext(context)) view = view->next;
  emit((Record){.type = EV_SCRIPT_STOPPED, .view = view ? view->id : 0}, NO_SPAN, NO_SPAN);
  return true;
}

/* All views share one VM, so one endless script would stop them all. */
static void limit_scripts(Handle context) {
  typedef void (*SetLimit)(Handle group, double seconds, bool (*)(Handle, void*), void*);
  SetLimit set = (SetLimit)find_function("JSContextGroupSetExecutionTimeLimit");
  if (set) set(js.ContextGetGroup(context), time_limit, stop_script, NULL);
  time_limit = 0;
}

void forget_script(View* view) {
  if (!view->context) return;
  js.ValueUnprotect(view->context, view->post);
  if (view->receive) js.ValueUnprotect(view->context, view->receive);
  js.GlobalContextRelease(view->context);
  view->context = view->post = view->receive = NULL;
}

/* Does nothing if the page has its script already. Taking the lock may create the window, and so come back here. */
void install_script(View* view) {
  if (!view->scripts) return;
  Handle context = ul.ViewLockJSContext(view->handle);
  if (context && js.ContextGetGlobalContext(context) != view->context) {
    forget_script(view);
    emit((Record){.type = EV_NEW_DOCUMENT, .view = view->id}, NO_SPAN, NO_SPAN);
    if (time_limit > 0) limit_scripts(context);
    view->context = js.GlobalContextRetain(js.ContextGetGlobalContext(context));
    view->post = js.ObjectMakeFunctionWithCallback(context, NULL, post);
    js.ValueProtect(context, view->post);
    if (view->prelude.size) run(context, view->prelude.data, view->prelude.size, NULL);
    Handle install = run(context, source.data, source.size, NULL);
    Handle receive = install ? js.ObjectCallAsFunction(context, install, NULL, 1, &view->post, NULL) : NULL;
    if (receive && js.ValueIsObject(context, receive)) js.ValueProtect(context, view->receive = receive);
  }
  ul.ViewUnlockJSContext(view->handle);
}

static void call_receive(View* view, double channel, Handle value, double id) {
  if (!view->receive) return;
  Handle arguments[] = {js.ValueMakeNumber(view->context, channel), value, js.ValueMakeNumber(view->context, id)};
  js.ObjectCallAsFunction(view->context, view->receive, NULL, 3, arguments, NULL);
}

void deliver(View* view, const Record* record) {
  install_script(view);
  if (!view->receive) return;
  Handle context = ul.ViewLockJSContext(view->handle);
  Handle array = js.ObjectMakeTypedArray(context, UINT8_ARRAY, record->a_size, NULL);
  if (array) {
    memcpy(js.ObjectGetTypedArrayBytesPtr(context, array, NULL), record_a(record), record->a_size);
    call_receive(view, record->n[0], array, 0);
  }
  ul.ViewUnlockJSContext(view->handle);
}

static void release(void* bytes, void* id) {
  (void)bytes;
  emit((Record){EV_RELEASED, .n = {(double)(uintptr_t)id}}, NO_SPAN, NO_SPAN);
}

void share(View* view, const Record* record) {
  void *bytes = (void*)(uintptr_t)record->n[1], *id = (void*)(uintptr_t)record->n[3];
  install_script(view);
  if (!view->receive) {
    release(bytes, id);
    return;
  }
  Handle context = ul.ViewLockJSContext(view->handle);
  Handle buffer = js.ObjectMakeArrayBufferWithBytesNoCopy(context, bytes, (size_t)record->n[2], release, id, NULL);
  if (buffer) call_receive(view, record->n[0], buffer, 0);
  ul.ViewUnlockJSContext(view->handle);
}

/* The value goes to the page's script on one channel and an exception on another. Unlike `eval`, no CSP forbids this.
 */
void evaluate(View* view, const Record* record) {
  install_script(view);
  if (!view->receive) {
    emit((Record){EV_NO_SCRIPTS, view->id, .n = {record->n[0]}}, NO_SPAN, NO_SPAN);
    return;
  }
  Handle context = ul.ViewLockJSContext(view->handle);
  Handle exception = NULL;
  Handle value = run(context, record_a(record), record->a_size, &exception);
  if (value || exception) call_receive(view, record->n[value ? 1 : 2], value ? value : exception, record->n[0]);
  ul.ViewUnlockJSContext(view->handle);
}
