/* Turns records into Ultralight's input events. */
#pragma once

#include "records.h"

void fire_mouse(Handle view, const Record* record);
void fire_scroll(Handle view, const Record* record);
void fire_key(Handle view, const Record* record);
void insert_text(Handle view, const Record* record);
void fire_gamepad(Handle renderer, const Record* record);
