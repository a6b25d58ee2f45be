/* The GPU driver that Ultralight calls, and the CPU renderer's surfaces. Both become the draw stream. */
#pragma once

#include "view-list.h"

extern double recording_time;
void install_driver(void);
/* Returns the id of a new texture of one transparent pixel. */
uint32_t create_blank_texture(void);
void destroy_texture(uint32_t id);
void record_target(View* view);
void forget_surface(View* view);
