#include "mailbox.h"

#include "bytes.h"
#include "os.h"

static Mutex lock = MUTEX_INIT;
static Condition has_work = CONDITION_INIT, has_news = CONDITION_INIT, has_answer = CONDITION_INIT;
static Bytes inbox, outbox;
static Runner runner;
static bool started, working;
/*
 * Falling asleep and waking again would add a good part to a small update. So while one frame follows another, Node's
 * thread stays awake for the start of its wait. An idle engine costs it nothing.
 */
#define AWAKE_MS 1.5
static bool has_drawn;

/* Held for the whole of a question, so that there is one at a time. */
static Mutex asker = MUTEX_INIT;
static bool asking;
static Answer answer;

static void add_padded(Span span) {
  uint8_t* to = bytes_extend(&outbox, padded(span.size));
  memset(to + padded(span.size) - 8, 0, 8);
  if (span.size) memcpy(to, span.data, span.size);
}

static void add_record(Record record, Span a, Span b) {
  record.a_size = (uint32_t)a.size;
  record.b_size = (uint32_t)b.size;
  bytes_add(&outbox, &record, sizeof record);
  add_padded(a);
  add_padded(b);
}

void emit(Record record, Span a, Span b) {
  os_lock(&lock);
  add_record(record, a, b);
  has_drawn |= record.type == EV_STREAM;
  os_unlock(&lock);
}

Answer ask(Record question, Span about) {
  os_lock(&asker);
  os_lock(&lock);
  add_record(question, about, NO_SPAN);
  asking = true;
  os_wake(&has_news);
  while (asking) os_wait(&has_answer, &lock);
  Answer result = answer;
  os_unlock(&lock);
  os_unlock(&asker);
  return result;
}

/* It never ends: joining it hangs once the engine has used the GPU driver, and a parked thread lets the process exit.
 */
static void run_thread(void) {
  Bytes batch = {0};
  for (;;) {
    os_lock(&lock);
    while (!inbox.size) os_wait(&has_work, &lock);
    Bytes spare = batch;
    batch = inbox;
    inbox = spare;
    working = true;
    os_unlock(&lock);
    for (size_t at = 0; at < batch.size;) {
      const Record* record = (const Record*)(batch.data + at);
      runner(record);
      at += sizeof *record + padded(record->a_size) + padded(record->b_size);
    }
    bytes_clear(&batch);
    os_lock(&lock);
    working = false;
    os_unlock(&lock);
    os_wake(&has_news);
  }
}

enum Status { IDLE, BUSY, ASKING, NO_THREAD };

void exchange(Runner run, Span operations, double wait, uint8_t* out, uint32_t capacity) {
  os_lock(&lock);
  if (!started) {
    runner = run;
    started = os_start_thread(run_thread);
  }
  bool is_drawing = has_drawn;
  has_drawn = false;
  if (operations.size) {
    bytes_add(&inbox, operations.data, operations.size);
    /* Waking it under the lock would only make it wait for the lock. */
    os_unlock(&lock);
    os_wake(&has_work);
    os_lock(&lock);
  }
  double begin = os_now();
  for (double waited = 0; started && (working || inbox.size) && !asking && waited < wait; waited = os_now() - begin) {
    if (is_drawing && waited < AWAKE_MS) {
      os_unlock(&lock);
      os_yield();
      os_lock(&lock);
    } else {
      os_wait_for(&has_news, &lock, wait - waited);
    }
  }
  uint32_t header[2] = {(uint32_t)outbox.size, !started                ? NO_THREAD
                                               : asking                ? ASKING
                                               : working || inbox.size ? BUSY
                                                                       : IDLE};
  memcpy(out, header, sizeof header);
  if (outbox.size && outbox.size + sizeof header <= capacity) {
    memcpy(out + sizeof header, outbox.data, outbox.size);
    bytes_clear(&outbox);
  }
  os_unlock(&lock);
}

/* Answers the open question. A NULL `type` says that there is no such thing. */
HP_EXPORT void hp_answer(const uint8_t* data, uint32_t size, const char* type) {
  Answer next = {type ? allocate((size_t)size + 1) : NULL, size, ""};
  if (type && size) memcpy(next.data, data, size);
  if (type) strncpy(next.type, type, sizeof next.type - 1);
  os_lock(&lock);
  answer = next;
  asking = false;
  os_unlock(&lock);
  os_wake(&has_answer);
}
