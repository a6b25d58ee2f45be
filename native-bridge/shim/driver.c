#include "driver.h"

#include "library.h"
#include "mailbox.h"
#include "mirror.h"
#include "moved-paths.h"
#include "os.h"
#include "stream.h"

#define MSAA_SAMPLES 4

double recording_time;
static uint32_t last_ids[3];

/* Keeps our time out of the engine's own. */
#define TIMED(statements)               \
  do {                                  \
    double begin = os_now();            \
    statements;                         \
    recording_time += os_now() - begin; \
  } while (0)

static void begin_synchronize(void) { stream_synchronize(true); }
static void end_synchronize(void) { stream_synchronize(false); }
static uint32_t next_texture_id(void) { return ++last_ids[TEXTURE]; }
static uint32_t next_render_buffer_id(void) { return ++last_ids[RENDER_BUFFER]; }
static uint32_t next_geometry_id(void) { return ++last_ids[GEOMETRY]; }

static void destroy(enum Resource kind, uint32_t id) { TIMED(stream_destroy(kind, id); mirror_forget(kind, id)); }
void destroy_texture(uint32_t id) { destroy(TEXTURE, id); }
static void destroy_render_buffer(uint32_t id) { destroy(RENDER_BUFFER, id); }
static void destroy_geometry(uint32_t id) { destroy(GEOMETRY, id); }

/* A render target's bitmap has a size and no pixels. */
static Image lock_image(Handle bitmap) {
  const uint8_t* pixels = ul.BitmapIsEmpty(bitmap) ? NULL : ul.BitmapLockPixels(bitmap);
  return (Image){ul.BitmapGetWidth(bitmap),    ul.BitmapGetHeight(bitmap),
                 ul.BitmapGetFormat(bitmap),   1,
                 ul.BitmapGetRowBytes(bitmap), pixels};
}

static void create_texture(uint32_t id, Handle bitmap, uint32_t flags) {
  Image image = lock_image(bitmap);
  if (flags & TEXTURE_ANTIALIASED) image.samples = MSAA_SAMPLES;
  TIMED(stream_create_texture(id, image); mirror_texture(id, image));
  if (image.pixels) ul.BitmapUnlockPixels(bitmap);
}

uint32_t create_blank_texture(void) {
  Image image = {1, 1, FORMAT_BGRA8, 1, 4, (const uint8_t[4]){0}};
  uint32_t id = next_texture_id();
  stream_create_texture(id, image);
  mirror_texture(id, image);
  return id;
}

static void update_texture(uint32_t id, Handle bitmap, IntRect part) {
  Image image = lock_image(bitmap);
  if (!image.pixels) return;
  if (part.left < 0) part.left = 0;
  if (part.top < 0) part.top = 0;
  if (part.right > (int32_t)image.width) part.right = (int32_t)image.width;
  if (part.bottom > (int32_t)image.height) part.bottom = (int32_t)image.height;
  if (part.right > part.left && part.bottom > part.top) {
    TIMED(part = mirror_texture_part(id, image, part); if (part.bottom) stream_update_texture(id, image, part));
  }
  ul.BitmapUnlockPixels(bitmap);
}

/* 1.4 has no flags. Its reference drivers multisample every render target, since its paths have no other smoothing. */
static void create_texture_1(uint32_t id, Handle bitmap) {
  create_texture(id, bitmap, ul.BitmapIsEmpty(bitmap) ? TEXTURE_RENDER_TARGET | TEXTURE_ANTIALIASED : 0);
}

static void update_whole_texture(uint32_t id, Handle bitmap) {
  update_texture(id, bitmap, (IntRect){0, 0, INT32_MAX, INT32_MAX});
}

static void update_texture_2(uint32_t id, Handle bitmap, IntRect part) {
  if (part.right > part.left && part.bottom > part.top) update_texture(id, bitmap, part);
  else update_whole_texture(id, bitmap);
}

static void create_render_buffer(uint32_t id, RenderBuffer buffer) {
  TIMED(stream_create_render_buffer(id, buffer); mirror_render_buffer(id, buffer));
}

static void create_geometry(uint32_t id, VertexBuffer vertices, IndexBuffer indices) {
  TIMED(stream_geometry(true, id, vertices, indices); mirror_geometry(id, vertices, indices));
}

static void update_geometry(uint32_t id, VertexBuffer vertices, IndexBuffer indices) {
  TIMED(stream_geometry(false, id, vertices, indices); mirror_geometry(id, vertices, indices));
}

static void record_command(const Command2* command) {
  enum { DRAW = 1, FILL_PATH = 1 };
  VertexBuffer vertices;
  IndexBuffer indices;
  Command2 mended;
  bool is_path = command->type == DRAW && command->program == FILL_PATH &&
                 mirrored_geometry(command->geometry_id, &vertices, &indices);
  stream_command(is_path && mend_moved_path(command, vertices, indices, &mended) ? &mended : command);
}

static void update_commands_2(CommandList list) {
  const Command2* commands = list.commands;
  begin_moved_paths();
  TIMED(stream_commands(list.count); for (uint32_t i = 0; i < list.count; i++) record_command(&commands[i]));
}

/* A 1.4 command is a 2.0 command that always blends source-over, and lacks one texture and the integers. */
static void update_commands_1(CommandList list) {
  enum { ONE = 1, INVERSE_SOURCE_ALPHA = 5 };
  stream_commands(list.count);
  for (const Command1 *old = list.commands, *end = old + list.count; old < end; old++) {
    Command2 command = {.blend_source = ONE, .blend_destination = INVERSE_SOURCE_ALPHA, .program = old->program};
    memcpy(&command, old, offsetof(Command1, program));
    memcpy(&command.render_buffer_id, &old->render_buffer_id,
           offsetof(Command1, scalars) - offsetof(Command1, render_buffer_id));
    memcpy((uint8_t*)&command + offsetof(Command2, scalars), (const uint8_t*)old + offsetof(Command1, scalars),
           sizeof *old - offsetof(Command1, scalars));
    stream_command(&command);
  }
}

static void get_device_caps(DeviceCaps* caps) {
  *caps = (DeviceCaps){.supports_msaa = 1, .max_msaa_samples = MSAA_SAMPLES, .supports_partial_redraw = 1};
}

void install_driver(void) {
  bool is_2 = ul.major >= 2;
  Driver1 driver = {{
      begin_synchronize,
      end_synchronize,
      (Callback)next_texture_id,
      is_2 ? (Callback)create_texture : (Callback)create_texture_1,
      is_2 ? (Callback)update_texture_2 : (Callback)update_whole_texture,
      (Callback)destroy_texture,
      (Callback)next_render_buffer_id,
      (Callback)create_render_buffer,
      (Callback)destroy_render_buffer,
      (Callback)next_geometry_id,
      (Callback)create_geometry,
      (Callback)update_geometry,
      (Callback)destroy_geometry,
      is_2 ? (Callback)update_commands_2 : (Callback)update_commands_1,
  }};
  if (is_2) ((void (*)(Driver2))ul.PlatformSetGPUDriver)((Driver2){driver, (Callback)get_device_caps});
  else ((void (*)(Driver1))ul.PlatformSetGPUDriver)(driver);
}

void forget_surface(View* view) {
  if (view->surface_id) destroy_texture(view->surface_id);
  view->surface_id = 0;
}

static void record_surface(View* view) {
  Handle surface = ul.ViewGetSurface(view->handle);
  IntRect dirty = ul.SurfaceGetDirtyBounds(surface);
  if (dirty.right <= dirty.left || dirty.bottom <= dirty.top) return;
  Handle bitmap = ul.BitmapSurfaceGetBitmap(surface);
  uint32_t width = ul.BitmapGetWidth(bitmap), height = ul.BitmapGetHeight(bitmap);
  uint32_t parts = ul.major >= 2 ? ul.SurfaceGetDirtyRectCount(surface) : 0;
  if (!view->surface_id || width != view->surface_width || height != view->surface_height) {
    forget_surface(view);
    view->surface_width = width;
    view->surface_height = height;
    create_texture(view->surface_id = next_texture_id(), bitmap, 0);
  } else if (parts) {
    for (uint32_t i = 0; i < parts; i++) update_texture(view->surface_id, bitmap, ul.SurfaceGetDirtyRect(surface, i));
  } else {
    update_texture(view->surface_id, bitmap, dirty);
  }
  ul.SurfaceClearDirtyBounds(surface);
}

/* After a render: records a surface's changes, and says where the view's picture is if that has changed. */
void record_target(View* view) {
  RenderTarget target;
  if (view->accelerated) {
    target = ul.ViewGetRenderTarget(view->handle);
  } else {
    record_surface(view);
    target =
        (RenderTarget){.texture_id = view->surface_id, .width = view->surface_width, .height = view->surface_height};
  }
  uint32_t now[3] = {target.is_empty ? 0 : target.texture_id, target.width, target.height};
  if (!memcmp(now, view->target, sizeof now)) return;
  memcpy(view->target, now, sizeof now);
  emit((Record){EV_TARGET, view->id, .n = {now[0], now[1], now[2]}}, NO_SPAN, NO_SPAN);
}
