/*
 * The shim owns the one thread that calls Ultralight: koffi runs calls on a stack of its own, which JavaScriptCore
 * refuses. Node and that thread trade records through a mailbox. The shim does what a record says and reports what
 * Ultralight tells it; the decisions are in TypeScript.
 */
#pragma once

#include "records.h"

/* Any thread may emit and ask. The asker frees `data`, which is NULL for "there is none". */
typedef struct {
  uint8_t* data;
  size_t size;
  char type[128];
} Answer;
void emit(Record record, Span a, Span b);
Answer ask(Record question, Span about);

/* What Ultralight's thread does with each record. */
typedef void (*Runner)(const Record* record);
/*
 * Posts operations, and waits up to `wait` ms for Ultralight to finish or to ask something. `out` gets the size of the
 * events and the status, as two u32, then the events. If they do not fit, they stay for the next call.
 */
void exchange(Runner run, Span operations, double wait, uint8_t* out, uint32_t capacity);
