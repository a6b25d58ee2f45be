/*
 * The engine uploads a glyph atlas or an image once, and cannot be asked for it again. A copy of each resource lets a
 * sink start afresh after a lost context, and lets a second one join. What was drawn into a render target is not here.
 */
#pragma once

#include "stream.h"

void mirror_texture(uint32_t id, Image image);
/* Returns the smallest rectangle that has changed. */
IntRect mirror_texture_part(uint32_t id, Image whole, IntRect part);
void mirror_render_buffer(uint32_t id, RenderBuffer buffer);
void mirror_geometry(uint32_t id, VertexBuffer vertices, IndexBuffer indices);
/* The copy of a geometry. False if there is none. */
bool mirrored_geometry(uint32_t id, VertexBuffer* vertices, IndexBuffer* indices);
void mirror_forget(enum Resource kind, uint32_t id);
void mirror_replay(void);
