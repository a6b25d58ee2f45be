/* The records that pass between Node and the shim. `ultralight/records.ts` names the same numbers and lists their fields. */
#pragma once

#include <string.h>

#include "layouts.h"

enum Operation {
  OP_OPEN_LIBRARY = 1,
  OP_BIND,
  OP_NEW_CONFIG,
  OP_START,
  OP_NEW_VIEW_CONFIG,
  OP_CREATE_VIEW,
  OP_DESTROY_VIEW,
  OP_CALL,
  OP_RESIZE,
  OP_MOUSE,
  OP_SCROLL,
  OP_KEY,
  OP_INSERT_TEXT,
  OP_SET_SCRIPT,
  OP_DELIVER,
  OP_EVALUATE,
  OP_TICK,
  OP_REPLAY,
  OP_MARK,
  OP_AWAIT_LOAD,
  OP_CHECK_FONTS,
  OP_SHARE,
  OP_SET_IMAGE,
  OP_REMOVE_IMAGE,
  OP_GAMEPAD,
  OP_INSPECT,
};

enum Event {
  EV_FAILURE = 1,
  EV_VERSION,
  EV_LOG,
  EV_ASK_FILE,
  EV_ASK_CLIPBOARD,
  EV_COPIED,
  EV_STREAM,
  EV_TARGET,
  EV_TICKED,
  EV_MARK,
  EV_STATE,
  EV_TITLE,
  EV_CURSOR,
  EV_CONSOLE,
  EV_LOAD_BEGUN,
  EV_LOAD_FAILED,
  EV_LOAD_ENDED,
  EV_NEW_DOCUMENT,
  EV_POSTED,
  EV_NO_SCRIPTS,
  EV_SCRIPT_STOPPED,
  EV_PARSED,
  EV_NO_FONTS,
  EV_ASK_FONT,
  EV_ASK_FALLBACK,
  EV_RELEASED,
  EV_IMAGE,
};

/* Followed by the bytes of `a` and of `b`, each padded with at least one zero to a multiple of 8. */
typedef struct {
  uint32_t type, view, a_size, b_size;
  double n[6];
} Record;
HAS_SIZE(Record, 64);

typedef struct {
  const void* data;
  size_t size;
} Span;

static inline size_t padded(size_t size) { return (size + 8) & ~(size_t)7; }
static inline const char* record_a(const Record* record) { return (const char*)(record + 1); }
static inline const char* record_b(const Record* record) { return record_a(record) + padded(record->a_size); }
static inline Span text_span(const char* text) { return (Span){text, strlen(text)}; }
#define NO_SPAN ((Span){"", 0})
