#include "services.h"

#include <stdlib.h>

#include "bytes.h"
#include "library.h"
#include "mailbox.h"
#include "os.h"

/* The engine asks about one file four times, from two threads. The last answer is kept for the calls that follow. */
static Mutex file_lock = MUTEX_INIT;
static Bytes file_path;
static Answer file;

/* One file comes both with and without a leading slash. */
static Span path_span(Handle string) {
  Span path = string_span(string);
  return *(const char*)path.data == '/' ? (Span){(const char*)path.data + 1, path.size - 1} : path;
}

static bool is_kept(Span path) { return file_path.size == path.size && !memcmp(file_path.data, path.data, path.size); }

static void fetch_file(Span path) {
  free(file.data);
  file = ask((Record){.type = EV_ASK_FILE}, path);
  bytes_clear(&file_path);
  bytes_add(&file_path, path.data, path.size);
}

static bool file_exists(Handle path) {
  os_lock(&file_lock);
  fetch_file(path_span(path));
  bool exists = file.data != NULL;
  os_unlock(&file_lock);
  return exists;
}

static Handle file_mime_type(Handle path) {
  os_lock(&file_lock);
  if (!is_kept(path_span(path))) fetch_file(path_span(path));
  Handle type = make_string(*file.type ? file.type : "application/unknown");
  os_unlock(&file_lock);
  return type;
}

/* Text arrives as UTF-8, whatever it was saved as. */
static Handle file_charset(Handle path) {
  (void)path;
  return make_string("utf-8");
}

static Handle open_file(Handle path) {
  os_lock(&file_lock);
  if (!file.data || !is_kept(path_span(path))) fetch_file(path_span(path));
  Answer opened = file;
  file.data = NULL;
  os_unlock(&file_lock);
  return opened.data ? buffer_owning(opened.data, opened.size) : NULL;
}

static void log_message(int level, Handle message) {
  emit((Record){EV_LOG, .n = {level}}, string_span(message), NO_SPAN);
}

static void clear_clipboard(void) { emit((Record){.type = EV_COPIED}, NO_SPAN, NO_SPAN); }
static void write_clipboard_1(Handle text) { emit((Record){.type = EV_COPIED}, string_span(text), NO_SPAN); }

static void read_clipboard_1(Handle result) {
  Answer text = ask((Record){.type = EV_ASK_CLIPBOARD}, NO_SPAN);
  ul.StringAssignCString(result, text.data ? (const char*)text.data : "");
  free(text.data);
}

static void clear_clipboard_2(void* user_data) {
  (void)user_data;
  clear_clipboard();
}

static Handle read_clipboard_2(void* user_data) {
  (void)user_data;
  Handle text = make_string("");
  read_clipboard_1(text);
  Handle data = ul.CreateClipboardDataFromText(text);
  ul.DestroyString(text);
  return data;
}

static void write_clipboard_2(void* user_data, Handle data) {
  (void)user_data;
  Handle type = make_string("text/plain");
  Handle text = ul.ClipboardDataGetText(data, type);
  ul.DestroyString(type);
  if (!text) return;
  write_clipboard_1(text);
  ul.DestroyString(text);
}

void install_services(void) {
  ul.PlatformSetLogger((Logger){(Callback)log_message});
  ul.PlatformSetFileSystem(
      (FileSystem){(Callback)file_exists, (Callback)file_mime_type, (Callback)file_charset, (Callback)open_file});
  if (ul.major >= 2) {
    Clipboard2 clipboard = {NULL, (Callback)clear_clipboard_2, (Callback)read_clipboard_2, (Callback)write_clipboard_2};
    ((void (*)(Clipboard2))ul.PlatformSetClipboard)(clipboard);
  } else {
    Clipboard1 clipboard = {clear_clipboard, (Callback)read_clipboard_1, (Callback)write_clipboard_1};
    ((void (*)(Clipboard1))ul.PlatformSetClipboard)(clipboard);
  }
}
