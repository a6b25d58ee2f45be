/* Opens the SDK's libraries and looks their functions up. */
#include "library.h"

#include <stdlib.h>

#include "mailbox.h"
#include "os.h"

struct Ultralight ul;
struct JavaScriptCore js;

static void* libraries[8];
static size_t library_count;

enum Failure { CANNOT_OPEN, NO_FUNCTION };

void open_library(const char* path) {
  const char* error = "";
  void* library = os_open_library(path, &error);
  if (!library) {
    emit((Record){EV_FAILURE, .n = {CANNOT_OPEN}}, text_span(path), text_span(error));
    return;
  }
  for (size_t i = 0; i < library_count; i++) {
    if (libraries[i] == library) return;
  }
  if (library_count < sizeof libraries / sizeof *libraries) libraries[library_count++] = library;
}

void* find_function(const char* name) {
  void* function = NULL;
  for (size_t i = library_count; i-- > 0 && !function;) function = os_find_symbol(libraries[i], name);
  return function;
}

void* require_function(const char* name) {
  void* function = find_function(name);
  if (!function) emit((Record){EV_FAILURE, .n = {NO_FUNCTION}}, text_span(name), NO_SPAN);
  return function;
}

static void free_data(void* user_data, void* data) {
  (void)user_data;
  free(data);
}

Handle buffer_owning(void* data, size_t size) { return ul.CreateBuffer(data, size, NULL, free_data); }

#define BIND_UL(result, name, ...) *(void**)&ul.name = require_function("ul" #name);
#define BIND_JS(result, name, ...) *(void**)&js.name = require_function("JS" #name);

void bind_functions(void) {
  const char* (*version)(void) = (const char* (*)(void))require_function("ulVersionString");
  if (!version) return;
  emit((Record){.type = EV_VERSION}, text_span(version()), NO_SPAN);
  ul.major = (uint32_t)atoi(version());
  ULTRALIGHT_FUNCTIONS(BIND_UL)
  BIND_UL(, CreateScrollEvent, )
  BIND_UL(, PlatformSetGPUDriver, )
  BIND_UL(, PlatformSetClipboard, )
  JAVASCRIPT_CORE_FUNCTIONS(BIND_JS)
  if (ul.major >= 2) {
    ULTRALIGHT_2_FUNCTIONS(BIND_UL)
  }
}
