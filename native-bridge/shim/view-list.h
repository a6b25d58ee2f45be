/* What the shim keeps for each view. */
#pragma once

#include "layouts.h"

typedef struct View {
  struct View* next;
  uint32_t id;
  Handle handle;
  bool accelerated, scripts, awaits_load;
  /* The two ends of the page's message channel, and the script context that they belong to. */
  Handle context, post, receive;
  /* The texture that stands for the CPU renderer's surface. */
  uint32_t surface_id, surface_width, surface_height;
  /* What was last reported. */
  uint32_t target[3], state;
} View;

extern View* views;
View* find_view(uint32_t id);
