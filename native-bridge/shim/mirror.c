#include "mirror.h"

#include <stdlib.h>
#include <string.h>

#include "bytes.h"

#define BUCKETS 256

typedef struct Copy {
  struct Copy* next;
  uint32_t id;
  Bytes data;
  union {
    Image image;
    RenderBuffer buffer;
    VertexBuffer vertices;
  } as;
} Copy;

static Copy* copies[3][BUCKETS];

static Copy** link_to(enum Resource kind, uint32_t id) {
  Copy** link = &copies[kind][id % BUCKETS];
  while (*link && (*link)->id != id) link = &(*link)->next;
  return link;
}

static Copy* emptied_copy(enum Resource kind, uint32_t id) {
  Copy** link = link_to(kind, id);
  if (!*link) *link = allocate(sizeof **link);
  (*link)->id = id;
  (*link)->data.size = 0;
  return *link;
}

void mirror_texture(uint32_t id, Image image) {
  Copy* copy = emptied_copy(TEXTURE, id);
  if (image.pixels) {
    bytes_add(&copy->data, image.pixels, (size_t)image.row_bytes * image.height);
    image.pixels = copy->data.data;
  }
  copy->as.image = image;
}

/* The engine marks a whole glyph atlas dirty for one new glyph, so only what differs from the copy is worth sending. */
IntRect mirror_texture_part(uint32_t id, Image whole, IntRect part) {
  Copy* copy = *link_to(TEXTURE, id);
  if (!copy || copy->data.size != (size_t)whole.row_bytes * whole.height) {
    mirror_texture(id, whole);
    return part;
  }
  size_t pixel = pixel_bytes(whole.format), start = (size_t)part.left * pixel, end = (size_t)part.right * pixel;
  size_t left = end, right = start;
  IntRect changed = {0};
  for (int32_t y = part.top; y < part.bottom; y++) {
    uint8_t* old = copy->data.data + (size_t)y * whole.row_bytes;
    const uint8_t* row = whole.pixels + (size_t)y * whole.row_bytes;
    if (!memcmp(old + start, row + start, end - start)) continue;
    size_t first = start, last = end;
    while (first < left && old[first] == row[first]) first++;
    while (last > right && old[last - 1] == row[last - 1]) last--;
    left = first;
    right = last;
    memcpy(old + left, row + left, right - left);
    changed = (IntRect){(int32_t)(left / pixel), changed.bottom ? changed.top : y,
                        (int32_t)((right + pixel - 1) / pixel), y + 1};
  }
  return changed;
}

void mirror_render_buffer(uint32_t id, RenderBuffer buffer) { emptied_copy(RENDER_BUFFER, id)->as.buffer = buffer; }

void mirror_geometry(uint32_t id, VertexBuffer vertices, IndexBuffer indices) {
  Copy* copy = emptied_copy(GEOMETRY, id);
  bytes_add(&copy->data, vertices.data, vertices.size);
  bytes_add(&copy->data, indices.data, indices.size);
  copy->as.vertices = (VertexBuffer){vertices.format, vertices.size, copy->data.data};
}

bool mirrored_geometry(uint32_t id, VertexBuffer* vertices, IndexBuffer* indices) {
  const Copy* copy = *link_to(GEOMETRY, id);
  if (!copy) return false;
  *vertices = copy->as.vertices;
  *indices = (IndexBuffer){(uint32_t)copy->data.size - vertices->size, vertices->data + vertices->size};
  return true;
}

void mirror_forget(enum Resource kind, uint32_t id) {
  Copy** link = link_to(kind, id);
  Copy* copy = *link;
  if (!copy) return;
  *link = copy->next;
  free(copy->data.data);
  free(copy);
}

static void replay(enum Resource kind, const Copy* copy) {
  if (kind == TEXTURE) {
    stream_create_texture(copy->id, copy->as.image);
  } else if (kind == RENDER_BUFFER) {
    if (*link_to(TEXTURE, copy->as.buffer.texture_id)) stream_create_render_buffer(copy->id, copy->as.buffer);
  } else {
    VertexBuffer vertices;
    IndexBuffer indices;
    if (mirrored_geometry(copy->id, &vertices, &indices)) stream_geometry(true, copy->id, vertices, indices);
  }
}

void mirror_replay(void) {
  for (enum Resource kind = TEXTURE; kind <= GEOMETRY; kind++) {
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
      for (const Copy* copy = copies[kind][bucket]; copy; copy = copy->next) replay(kind, copy);
    }
  }
}
