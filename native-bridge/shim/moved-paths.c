#include "moved-paths.h"

#include <string.h>

/* A shape is known by this many indices from its start. Paths with fewer are never moved. */
#define KEY_INDICES 48
#define BUCKETS 2048
#define WAYS 8

typedef struct { float x, y; } Point;
typedef struct { Point position; uint32_t color; Point object; } Vertex;

typedef struct {
  uint64_t shape, last_use;
  /* Where its first vertex was, and where in the target its outermost clip then had its origin. */
  Point first, clip_origin;
  /* Such a one is never drawn in its place again, so it must outlast the others. */
  bool was_moved;
} Sighting;

static Sighting sightings[BUCKETS][WAYS];
static uint64_t uses;

static Point minus(Point a, Point b) { return (Point){a.x - b.x, a.y - b.y}; }

static bool is_near(Point a, Point b, float reach) {
  Point way = minus(a, b);
  return way.x * way.x + way.y * way.y < reach * reach;
}

/* The same wherever the shape lies. The steps are odd, so that no round coordinate is on the edge of one. */
static uint64_t shape_at(const Vertex* vertices, const uint32_t* indices) {
  uint64_t hash = 1;
  for (int i = 1; i < KEY_INDICES; i++) hash = hash * 1099511628211u + (indices[i] - indices[0]);
  for (int i = 2; i < KEY_INDICES; i += 15) {
    Point way = minus(vertices[indices[i]].object, vertices[indices[0]].object);
    if (!is_near(way, (Point){0, 0}, 1e9f)) continue;
    hash = hash * 1099511628211u + (uint64_t)(int64_t)(way.x * 7.13 + 1e10 + 0.317);
    hash = hash * 1099511628211u + (uint64_t)(int64_t)(way.y * 7.13 + 1e10 + 0.317);
  }
  return hash;
}

static Sighting* bucket_of(uint64_t shape) { return sightings[(shape * 11400714819323198485u >> 32) % BUCKETS]; }

/* Where the outermost clip has its origin in the target, if the path was moved from `offset`. */
static Point clip_origin(const Command2* command, Point offset) {
  if (!command->clip_size) return (Point){0, 0};
  const float *m = command->clip[0] + 8, *t = command->transform;
  float determinant = m[0] * m[3] - m[1] * m[2];
  Point at = minus((Point){(m[2] * m[5] - m[3] * m[4]) / determinant, (m[1] * m[4] - m[0] * m[5]) / determinant}, offset);
  return (Point){t[0] * at.x + t[4] * at.y + t[12], t[1] * at.x + t[5] * at.y + t[13]};
}

static void remember(uint64_t shape, Point first, Point origin) {
  Sighting *bucket = bucket_of(shape), *place = bucket;
  for (Sighting* one = bucket; one < bucket + WAYS; one++) {
    if (one->shape == shape && is_near(one->first, first, 0.01f)) {
      one->clip_origin = origin;
      one->last_use = ++uses;
      return;
    }
    if (one->was_moved == place->was_moved ? one->last_use < place->last_use : place->was_moved) place = one;
  }
  *place = (Sighting){shape, ++uses, first, origin, false};
}

/* One command may hold several paths. Each begins with a triangle that has none of the vertices before it. */
static void remember_all(const Command2* command, const Vertex* vertices, const uint32_t* indices) {
  Point origin = clip_origin(command, (Point){0, 0});
  uint32_t next = 0;
  for (const uint32_t* at = indices; at + KEY_INDICES <= indices + command->indices_count; at += 3) {
    if (at[0] >= next && at[1] >= next && at[2] >= next) remember(shape_at(vertices, at), vertices[*at].object, origin);
    for (int i = 0; i < 3; i++) next = at[i] >= next ? at[i] + 1 : next;
  }
}

/* The offset with which the outermost clip has its origin there. */
static Point offset_for(const Command2* command, Point origin) {
  const float* t = command->transform;
  Point way = minus(clip_origin(command, (Point){0, 0}), origin);
  float determinant = t[0] * t[5] - t[1] * t[4];
  return (Point){(t[5] * way.x - t[4] * way.y) / determinant, (t[0] * way.y - t[1] * way.x) / determinant};
}

static float magnitude(float value) { return value < 0 ? -value : value; }

/* Ultralight sends no path that lies wholly outside a clip, so an offset that puts it there is wrong. */
static bool meets_clips(const Command2* command, Point size, Point offset) {
  Point half = {size.x / 2, size.y / 2}, centre = {offset.x + half.x, offset.y + half.y};
  for (int i = 0; i < command->clip_size && i < MAX_CLIPS; i++) {
    const float *box = command->clip[i], *m = box + 8;
    for (int axis = 0; axis < 2 && !m[6]; axis++) {
      float distance = magnitude(m[axis] * centre.x + m[2 + axis] * centre.y + m[4 + axis] - box[axis]);
      float reach = magnitude(m[axis]) * half.x + magnitude(m[2 + axis]) * half.y + box[2 + axis] / 2;
      if (!(distance <= reach)) return false;
    }
  }
  return true;
}

/* The latest draw of this command list whose outermost clip is known to be in its place. */
static struct {
  uint32_t render_buffer_id;
  float box[4];
  Point origin;
} neighbour;

static void set_neighbour(const Command2* command, Point offset) {
  if (!command->clip_size) return;
  neighbour.render_buffer_id = command->render_buffer_id;
  neighbour.origin = clip_origin(command, offset);
  memcpy(neighbour.box, command->clip[0], sizeof neighbour.box);
}

void begin_moved_paths(void) { neighbour.render_buffer_id = 0; }

/* Whether the shape was seen before, which is then kept in mind. */
static bool recall(uint64_t shape) {
  bool is_known = false;
  for (Sighting *bucket = bucket_of(shape), *one = bucket; one < bucket + WAYS; one++) {
    if (one->shape != shape) continue;
    is_known = one->was_moved = true;
    one->last_use = ++uses;
  }
  return is_known;
}

/* Ultralight shares a shape among all paths that have it, wherever they lie. So the surest clue goes first. */
static bool find_offset(const Command2* command, uint64_t shape, Point first, Point size, Point* offset) {
  Point possible = {0, 0};
  int count = 0;
  for (const Sighting *bucket = bucket_of(shape), *one = bucket; one < bucket + WAYS; one++) {
    if (one->shape != shape) continue;
    *offset = minus(one->first, first);
    if (is_near(clip_origin(command, *offset), one->clip_origin, 0.1f)) {
      set_neighbour(command, *offset);
      return true;
    }
    if (meets_clips(command, size, *offset)) possible = *offset, count++;
  }
  bool has_neighbour = neighbour.render_buffer_id == command->render_buffer_id &&
                       !memcmp(neighbour.box, command->clip[0], sizeof neighbour.box);
  /* Outside a transform and a layer, a clip's origin is the target's. */
  *offset = has_neighbour ? offset_for(command, neighbour.origin) : count == 1 ? possible : offset_for(command, (Point){0, 0});
  return meets_clips(command, size, *offset);
}

bool mend_moved_path(const Command2* command, VertexBuffer vertex_buffer, IndexBuffer index_buffer, Command2* mended) {
  uint32_t count = command->indices_count;
  if ((uint64_t)command->indices_offset + count > index_buffer.size / 4 || count < KEY_INDICES) return false;
  const Vertex* vertices = (const Vertex*)vertex_buffer.data;
  const uint32_t* indices = (const uint32_t*)index_buffer.data + command->indices_offset;
  Point least = {1e30f, 1e30f}, most = {0, 0}, offset = {0, 0};
  for (uint32_t i = 0; i < count; i++) {
    if (indices[i] >= vertex_buffer.size / sizeof *vertices) return false;
    Point at = vertices[indices[i]].object;
    least = (Point){at.x < least.x ? at.x : least.x, at.y < least.y ? at.y : least.y};
    most = (Point){at.x > most.x ? at.x : most.x, at.y > most.y ? at.y : most.y};
  }
  uint64_t shape = shape_at(vertices, indices);
  /* A curve's corners fall a little short of its bounds. */
  if (!is_near(least, offset, 0.02f * (most.x + most.y)) || !recall(shape)) {
    remember_all(command, vertices, indices);
    set_neighbour(command, offset);
    return false;
  }
  if (!command->clip_size) return false;
  *mended = *command;
  /* A path that spills over its clip is a smaller fault than one that is gone. */
  if (!find_offset(command, shape, vertices[*indices].object, most, &offset)) mended->clip_size = 0;
  for (int i = 0; i < mended->clip_size && i < MAX_CLIPS; i++) {
    float* m = mended->clip[i] + 8;
    m[4] += m[0] * offset.x + m[2] * offset.y;
    m[5] += m[1] * offset.x + m[3] * offset.y;
  }
  return true;
}
