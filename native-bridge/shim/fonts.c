#include "fonts.h"

#include <stdlib.h>

#include "library.h"
#include "mailbox.h"

static Handle ask_fallback(Span characters, int weight, bool italic) {
  Answer name = ask((Record){EV_ASK_FALLBACK, .n = {weight, italic}}, characters);
  Handle family = make_string(name.data ? (const char*)name.data : "");
  free(name.data);
  return family;
}

static Handle fallback(void) { return ask_fallback(NO_SPAN, 400, false); }

static Handle fallback_for_characters(Handle characters, int weight, bool italic) {
  return ask_fallback(string_span(characters), weight, italic);
}

static Handle load(Handle family, int weight, bool italic) {
  Answer font = ask((Record){EV_ASK_FONT, .n = {weight, italic}}, string_span(family));
  if (!font.data) return NULL;
  Handle buffer = buffer_owning(font.data, font.size);
  Handle file = ul.FontFileCreateFromBuffer(buffer);
  ul.DestroyBuffer(buffer);
  return file;
}

void install_fonts(bool from_node) {
  if (from_node) ul.PlatformSetFontLoader((FontLoader){(Callback)fallback, (Callback)fallback_for_characters, (Callback)load});
  else ul.EnablePlatformFontLoader();
}

/* Only Linux can have none. There the SDK's libraries bring Fontconfig along, and a font set begins with its count. */
void check_system_fonts(void) {
  enum { SYSTEM_SET };
  const int* (*fonts_of)(Handle config, int set) = (const int* (*)(Handle, int))find_function("FcConfigGetFonts");
  if (!fonts_of) return;
  const int* count = fonts_of(NULL, SYSTEM_SET);
  if (!count || !*count) emit((Record){.type = EV_NO_FONTS}, NO_SPAN, NO_SPAN);
}
