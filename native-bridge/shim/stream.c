#include "stream.h"

#include "bytes.h"
#include "mailbox.h"

enum Code {
  BEGIN_SYNCHRONIZE = 1,
  END_SYNCHRONIZE,
  CREATE_TEXTURE,
  UPDATE_TEXTURE,
  DESTROY_TEXTURE,
  CREATE_RENDER_BUFFER,
  DESTROY_RENDER_BUFFER,
  CREATE_GEOMETRY,
  UPDATE_GEOMETRY,
  DESTROY_GEOMETRY,
  COMMAND_LIST,
};
enum { MAGIC = 0x53445048, VERSION = 1, HEADER_BYTES = 8 };
enum { FLAG_TEXTURING = 1, FLAG_BLEND = 2, FLAG_SCISSOR = 4, FLAG_UNIFORMS = 8 };
enum { CLEAR, DRAW };
enum { PATH_VERTEX_BYTES = 20, QUAD_VERTEX_BYTES = 140 };

static Bytes stream;
/* Where the last record starts. */
static size_t record_at;
/* The engine frees spare resources a while after a change. That alone is no reason for an idle view to send a frame. */
bool stream_is_due;

#define ADD_WORDS(...)                       \
  do {                                       \
    uint32_t words[] = {__VA_ARGS__};        \
    bytes_add(&stream, words, sizeof words); \
  } while (0)

static void begin_record(enum Code code) {
  if (!stream.size) ADD_WORDS(MAGIC, VERSION);
  record_at = stream.size;
  stream_is_due |=
      code > END_SYNCHRONIZE && code != DESTROY_TEXTURE && code != DESTROY_RENDER_BUFFER && code != DESTROY_GEOMETRY;
  ADD_WORDS(code, 0);
}

static void end_record(void) {
  bytes_add(&stream, "\0\0\0", -stream.size & 3);
  uint32_t length = (uint32_t)(stream.size - record_at - HEADER_BYTES);
  memcpy(stream.data + record_at + 4, &length, sizeof length);
}

/* The engine synchronizes in every render, and an idle one must send nothing. */
void stream_synchronize(bool begin) {
  bool is_empty = !begin && stream.size == record_at + HEADER_BYTES && stream.data[record_at] == BEGIN_SYNCHRONIZE;
  if (is_empty) stream.size = record_at == HEADER_BYTES ? 0 : record_at;
  else begin_record(begin ? BEGIN_SYNCHRONIZE : END_SYNCHRONIZE);
}

void stream_create_texture(uint32_t id, Image image) {
  uint32_t row_bytes = image.pixels ? image.row_bytes : 0;
  begin_record(CREATE_TEXTURE);
  ADD_WORDS(id, image.width, image.height, image.format, image.samples, row_bytes);
  bytes_add(&stream, image.pixels, (size_t)row_bytes * image.height);
  end_record();
}

void stream_update_texture(uint32_t id, Image whole, IntRect part) {
  uint32_t x = (uint32_t)part.left, y = (uint32_t)part.top;
  uint32_t width = (uint32_t)part.right - x, height = (uint32_t)part.bottom - y;
  size_t pixel = pixel_bytes(whole.format), row_bytes = width * pixel;
  begin_record(UPDATE_TEXTURE);
  ADD_WORDS(id, width, height, whole.format, x, y, (uint32_t)row_bytes);
  uint8_t* to = bytes_extend(&stream, row_bytes * height);
  for (size_t row = 0; row < height; row++) {
    memcpy(to + row * row_bytes, whole.pixels + (y + row) * whole.row_bytes + x * pixel, row_bytes);
  }
  end_record();
}

void stream_create_render_buffer(uint32_t id, RenderBuffer buffer) {
  begin_record(CREATE_RENDER_BUFFER);
  ADD_WORDS(id, buffer.texture_id, buffer.width, buffer.height);
  end_record();
}

void stream_geometry(bool is_new, uint32_t id, VertexBuffer vertices, IndexBuffer indices) {
  begin_record(is_new ? CREATE_GEOMETRY : UPDATE_GEOMETRY);
  ADD_WORDS(id, (uint32_t)vertices.format, vertices.size, indices.size / 4);
  bytes_add(&stream, vertices.data, vertices.size);
  /* The engine leaves the end of a path's indices unwritten. No draw uses them, but a decoder checks them all. */
  uint32_t vertex_count = vertices.size / (vertices.format ? QUAD_VERTEX_BYTES : PATH_VERTEX_BYTES);
  uint32_t* to = (uint32_t*)bytes_extend(&stream, indices.size);
  memcpy(to, indices.data, indices.size);
  for (uint32_t i = 0; i < indices.size / 4; i++) to[i] = to[i] < vertex_count ? to[i] : 0;
  end_record();
}

void stream_destroy(enum Resource kind, uint32_t id) {
  begin_record(kind == TEXTURE ? DESTROY_TEXTURE : kind == RENDER_BUFFER ? DESTROY_RENDER_BUFFER : DESTROY_GEOMETRY);
  ADD_WORDS(id);
  end_record();
}

/* `count` calls of `stream_command` follow. */
void stream_commands(uint32_t count) {
  begin_record(COMMAND_LIST);
  ADD_WORDS(count);
  end_record();
}

void stream_command(const Command2* command) {
  static const uint8_t no_uniforms[offsetof(Command2, clip_size) - offsetof(Command2, integers)];
  const uint8_t* uniforms = (const uint8_t*)command + offsetof(Command2, integers);
  /* The engine leaves the fields that a command does not use undefined. */
  Command2 other;
  if (command->type != DRAW) {
    other = (Command2){.type = command->type, .render_buffer_id = command->render_buffer_id};
    if (command->type == CLEAR && command->enable_scissor)
      other.enable_scissor = true, other.scissor = command->scissor;
    command = &other;
  }
  bool has_uniforms = command->type == DRAW && memcmp(uniforms, no_uniforms, sizeof no_uniforms);
  uint8_t clips = command->clip_size < MAX_CLIPS ? command->clip_size : MAX_CLIPS;
  uint8_t flags =
      (uint8_t)((command->enable_texturing ? FLAG_TEXTURING : 0) | (command->enable_blend ? FLAG_BLEND : 0) |
                (command->enable_scissor ? FLAG_SCISSOR : 0) | (has_uniforms ? FLAG_UNIFORMS : 0));
  uint8_t head[] = {command->type,
                    command->program,
                    flags,
                    clips,
                    command->blend_source,
                    command->blend_destination,
                    command->blend_equation,
                    0};
  bytes_add(&stream, head, sizeof head);
  ADD_WORDS(command->render_buffer_id, command->geometry_id, command->indices_count, command->indices_offset,
            command->viewport_width, command->viewport_height);
  bytes_add(&stream, command->texture_ids, sizeof command->texture_ids);
  bytes_add(&stream, &command->scissor, sizeof command->scissor);
  bytes_add(&stream, command->transform, sizeof command->transform);
  if (has_uniforms) bytes_add(&stream, uniforms, sizeof no_uniforms);
  bytes_add(&stream, command->clip, clips * sizeof command->clip[0]);
  end_record();
}

/* A replay is sent even if it is empty, since its reader waits for it. */
void stream_flush(double reader) {
  if (stream.size || reader) emit((Record){EV_STREAM, .n = {reader}}, (Span){stream.data, stream.size}, NO_SPAN);
  bytes_clear(&stream);
  stream_is_due = false;
}
