/* What the shim keeps for each view. */
#pragma once

#include "bytes.h"
#include "layouts.h"

typedef struct View {
  struct View* next;
  /* `inspector` is the id of the view that shows this one's inspector. */
  uint32_t id, inspector;
  Handle handle;
  bool accelerated, scripts, awaits_load;
  /* A script for each of its pages, in UTF-16. */
  Bytes prelude;
  /* The two ends of the page's message channel, and the script context that they belong to. */
  Handle context, post, receive;
  /* The texture that stands for the CPU renderer's surface. */
  uint32_t surface_id, surface_width, surface_height;
  /* What was last reported. */
  uint32_t target[3], state;
} View;

extern View* views;
View* find_view(uint32_t id);
