/* The structures of Ultralight's C API, as its public 1.4 and 2.0 headers lay them out on 64-bit platforms. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Any of the engine's opaque objects. */
typedef void* Handle;
typedef void (*Callback)(void);

typedef struct { int32_t left, top, right, bottom; } IntRect;
typedef struct { float left, top, right, bottom; } Rect;
typedef struct { float red, green, blue, alpha; uint8_t space, flags; } Color;
typedef struct { uint32_t texture_id, width, height; bool has_stencil, has_depth; } RenderBuffer;
typedef struct { int32_t format; uint32_t size; const uint8_t* data; } VertexBuffer;
typedef struct { uint32_t size; const uint8_t* data; } IndexBuffer;
typedef struct { uint32_t count; const void* commands; } CommandList;

typedef struct {
  bool is_empty;
  uint32_t width, height, texture_id, texture_width, texture_height;
  int32_t texture_format;
  float uv[4];
  uint32_t render_buffer_id;
} RenderTarget;

typedef struct {
  uint32_t compressed_formats, supports_msaa, max_texture_size, max_msaa_samples, max_geometry_size;
  uint32_t supports_partial_redraw;
} DeviceCaps;

typedef struct {
  uint8_t type;
  uint32_t viewport_width, viewport_height;
  float transform[16];
  bool enable_texturing, enable_blend;
  uint8_t program;
  uint32_t render_buffer_id, texture_ids[3];
  float scalars[8], vectors[32];
  uint8_t clip_size;
  float clip[8][16];
  bool enable_scissor;
  IntRect scissor;
  uint32_t geometry_id, indices_count, indices_offset;
} Command1;

typedef struct {
  uint8_t type;
  uint32_t viewport_width, viewport_height;
  float transform[16];
  bool enable_texturing, enable_blend;
  uint8_t blend_source, blend_destination, blend_equation, program;
  uint32_t render_buffer_id, texture_ids[4];
  int32_t integers[8];
  float scalars[8], vectors[32];
  uint8_t clip_size;
  float clip[8][16];
  bool enable_scissor;
  IntRect scissor;
  uint32_t geometry_id, indices_count, indices_offset;
} Command2;

/* Tables of callbacks, passed by value. 2.0 adds a last one to the driver, and user data to the clipboard. */
typedef struct { Callback callbacks[14]; } Driver1;
typedef struct { Driver1 common; Callback get_device_caps; } Driver2;
typedef struct { Callback clear, read, write; } Clipboard1;
typedef struct { void* user_data; Callback clear, read, write; } Clipboard2;
typedef struct { Callback exists, mime_type, charset, open; } FileSystem;
typedef struct { Callback fallback, fallback_for_characters, load; } FontLoader;
typedef struct { Callback log; } Logger;

enum { MAX_CLIPS = 8 };
enum { FORMAT_A8, FORMAT_BGRA8 };
enum { TEXTURE_RENDER_TARGET = 1, TEXTURE_ANTIALIASED = 2 };

#define HAS_SIZE(type, size) _Static_assert(sizeof(type) == (size), "The size of " #type " is not Ultralight's.")
#define HAS_OFFSET(type, field, at) _Static_assert(offsetof(type, field) == (at), #type "." #field " is misplaced.")

HAS_SIZE(void*, 8);
HAS_SIZE(RenderBuffer, 16);
HAS_SIZE(VertexBuffer, 16);
HAS_SIZE(IndexBuffer, 16);
HAS_SIZE(CommandList, 16);
HAS_SIZE(RenderTarget, 48);
HAS_OFFSET(RenderTarget, texture_id, 12);
HAS_SIZE(Driver1, 112);
HAS_SIZE(Driver2, 120);

HAS_SIZE(Command1, 804);
HAS_OFFSET(Command1, transform, 12);
HAS_OFFSET(Command1, program, 78);
HAS_OFFSET(Command1, render_buffer_id, 80);
HAS_OFFSET(Command1, scalars, 96);
HAS_OFFSET(Command1, clip_size, 256);
HAS_OFFSET(Command1, clip, 260);
HAS_OFFSET(Command1, scissor, 776);
HAS_OFFSET(Command1, geometry_id, 792);

HAS_SIZE(Command2, 844);
HAS_OFFSET(Command2, transform, 12);
HAS_OFFSET(Command2, program, 81);
HAS_OFFSET(Command2, render_buffer_id, 84);
HAS_OFFSET(Command2, integers, 104);
HAS_OFFSET(Command2, clip_size, 296);
HAS_OFFSET(Command2, clip, 300);
HAS_OFFSET(Command2, scissor, 816);
HAS_OFFSET(Command2, geometry_id, 832);
