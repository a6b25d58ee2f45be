#include "bytes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One large upload must not hold its memory for good. */
#define KEPT_CAPACITY (1u << 20)

static void* checked(void* memory) {
  if (memory) return memory;
  fputs("holopane: out of memory in the Ultralight shim\n", stderr);
  abort();
}

void* allocate(size_t size) { return checked(calloc(1, size ? size : 1)); }

uint8_t* bytes_extend(Bytes* bytes, size_t size) {
  if (!bytes->data || bytes->size + size > bytes->capacity) {
    bytes->capacity = bytes->size * 2 + size + 4096;
    bytes->data = checked(realloc(bytes->data, bytes->capacity));
  }
  bytes->size += size;
  return bytes->data + bytes->size - size;
}

void bytes_add(Bytes* bytes, const void* data, size_t size) {
  if (size) memcpy(bytes_extend(bytes, size), data, size);
}

void bytes_clear(Bytes* bytes) {
  bytes->size = 0;
  if (bytes->capacity <= KEPT_CAPACITY) return;
  free(bytes->data);
  *bytes = (Bytes){0};
}
