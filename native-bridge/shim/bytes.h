/* A byte array that grows. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t* data;
  size_t size, capacity;
} Bytes;

void* allocate(size_t size);
uint8_t* bytes_extend(Bytes* bytes, size_t size);
void bytes_add(Bytes* bytes, const void* data, size_t size);
void bytes_clear(Bytes* bytes);
