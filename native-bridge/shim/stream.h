/* Writes the draw stream, in the format of docs/stream.md. */
#pragma once

#include "layouts.h"

typedef struct {
  uint32_t width, height, format, samples, row_bytes;
  const uint8_t* pixels;
} Image;
extern bool stream_is_due;
void stream_synchronize(bool begin);
void stream_create_texture(uint32_t id, Image image);
void stream_update_texture(uint32_t id, Image whole, IntRect part);
void stream_create_render_buffer(uint32_t id, RenderBuffer buffer);
void stream_geometry(bool is_new, uint32_t id, VertexBuffer vertices, IndexBuffer indices);
void stream_command(const Command2* command);
void stream_commands(uint32_t count);
enum Resource { TEXTURE, RENDER_BUFFER, GEOMETRY };
void stream_destroy(enum Resource kind, uint32_t id);
void stream_flush(double reader);

static inline size_t pixel_bytes(uint32_t format) { return format == FORMAT_A8 ? 1 : 4; }
