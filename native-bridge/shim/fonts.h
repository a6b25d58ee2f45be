/* Where Ultralight gets its fonts: from the system, or from Node. */
#pragma once

#include <stdbool.h>

void install_fonts(bool from_node);
/* Reports a system that has no font, on which Ultralight would end the process at its first text. */
void check_system_fonts(void);
