/* A channel of bytes to and from the script that runs in each page before the page's own. */
#pragma once

#include "records.h"
#include "view-list.h"

void set_script(const Record* record);
void install_script(View* view);
void forget_script(View* view);
void deliver(View* view, const Record* record);
/* Gives the script a buffer over memory of Node's, which keeps that until it hears that it is released. */
void share(View* view, const Record* record);
void evaluate(View* view, const Record* record);
