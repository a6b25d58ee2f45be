/* The GPU driver that Ultralight calls, and the CPU renderer's surfaces. Both become the draw stream. */
#pragma once

#include "view-list.h"

extern double recording_time;
void install_driver(void);
void record_target(View* view);
void forget_surface(View* view);
