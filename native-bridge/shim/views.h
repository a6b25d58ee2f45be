/* Creates and destroys views, and passes their callbacks on as events. */
#pragma once

#include "records.h"
#include "view-list.h"

void create_view(const Record* record, Handle renderer, Handle config, Handle session);
void destroy_view(View* view);
void inspect(View* view, View* inspector);
void report_state(View* view);
