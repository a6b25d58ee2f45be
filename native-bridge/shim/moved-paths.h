/*
 * Once 2.0 has drawn a complex path a few times, it sends the vertices moved to the origin, with a transform that moves
 * them back. Its clips are not told, so a clipped path, such as an icon from a <symbol>, loses parts or vanishes. The
 * command does not say how far the path was moved. But the first draws of each shape do, so those are remembered.
 */
#pragma once

#include "layouts.h"

/* A command list begins. */
void begin_moved_paths(void);
/* Takes every draw of paths. Returns false if the command is right as it is, and otherwise fills in `mended`. */
bool mend_moved_path(const Command2* command, VertexBuffer vertices, IndexBuffer indices, Command2* mended);
