#include "images.h"

#include <stdlib.h>

#include "bytes.h"
#include "driver.h"
#include "library.h"
#include "mailbox.h"

typedef struct LiveImage {
  struct LiveImage* next;
  double id;
  /* It stands in the stream for the app's texture, which the sink puts in its place. */
  uint32_t texture_id;
  Handle source, bitmap;
} LiveImage;

static LiveImage* images;

static LiveImage** link_to(double id) {
  LiveImage** link = &images;
  while (*link && (*link)->id != id) link = &(*link)->next;
  return link;
}

static void withdraw(LiveImage* image, Handle name) {
  if (!image->source) return;
  ul.ImageSourceProviderRemoveImageSource(name);
  ul.DestroyImageSource(image->source);
  if (image->bitmap) ul.DestroyBitmap(image->bitmap);
  image->source = image->bitmap = NULL;
}

static void fill_bitmap(Handle bitmap, const uint8_t* rgba, uint32_t width, uint32_t height) {
  uint8_t* pixels = ul.BitmapLockPixels(bitmap);
  size_t row_bytes = ul.BitmapGetRowBytes(bitmap);
  for (size_t y = 0; y < height; y++) {
    for (uint8_t *to = pixels + y * row_bytes, *end = to + 4 * (size_t)width; to < end; to += 4, rgba += 4) {
      to[0] = rgba[2], to[1] = rgba[1], to[2] = rgba[0], to[3] = rgba[3];
    }
  }
  ul.BitmapUnlockPixels(bitmap);
}

void set_image(const Record* record) {
  LiveImage** link = link_to(record->n[0]);
  uint32_t width = (uint32_t)record->n[1], height = (uint32_t)record->n[2];
  if (!*link) {
    *link = allocate(sizeof **link);
    **link = (LiveImage){.id = record->n[0], .texture_id = create_blank_texture()};
    emit((Record){EV_IMAGE, .n = {record->n[0], (*link)->texture_id}}, NO_SPAN, NO_SPAN);
  }
  LiveImage* image = *link;
  bool has_pixels = record->b_size == 4 * (size_t)width * height;
  if (!image->source || (has_pixels && !image->bitmap)) {
    Handle name = make_string(record_a(record));
    withdraw(image, name);
    if (has_pixels) image->bitmap = ul.CreateBitmap(width, height, FORMAT_BGRA8);
    image->source = ul.CreateImageSourceFromTexture(width, height, image->texture_id, (Rect){0, 0, 1, 1}, image->bitmap);
    ul.ImageSourceProviderAddImageSource(name, image->source);
    ul.DestroyString(name);
  }
  if (has_pixels) fill_bitmap(image->bitmap, (const uint8_t*)record_b(record), width, height);
  ul.ImageSourceInvalidate(image->source);
}

void remove_image(const Record* record) {
  LiveImage** link = link_to(record->n[0]);
  LiveImage* image = *link;
  if (!image) return;
  Handle name = make_string(record_a(record));
  ul.ImageSourceInvalidate(image->source);
  withdraw(image, name);
  ul.DestroyString(name);
  destroy_texture(image->texture_id);
  *link = image->next;
  free(image);
}
