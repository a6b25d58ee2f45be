/* The app's live textures, as Ultralight's image sources. */
#pragma once

#include "records.h"

/* Adds the image if it is new, and has the pages that show it drawn again. */
void set_image(const Record* record);
void remove_image(const Record* record);
