/* What every shader of the gl engine knows: the pass, the tile, the scene, and the pixels' rays.
 * src/render/gl/blocks.h declares the same blocks in C. */

layout(std140, binding = 0) uniform Pass
{
    SvWalkSettings settings;
    vec4 world_axes[3]; /* X, Y and Z in camera space */
    vec2 picture_middle;
    vec2 depth_map; /* a factor and a term that take the scene's depths to between 0 and 1 */
    vec2 raster_map; /* the same for a depth over its divisor, which is linear across the picture */
};

/* A tile is drawn at the framebuffer's origin with its top row at y = 0, as a frame has it. */
layout(std140, binding = 1) uniform Tile
{
    ivec2 origin, size;
    uint pixels;       /* in the tile, padded to whole blocks */
    uint places;       /* for crossings: for each counter of a pool, otherwise in each cell */
    uint tally_places; /* a power of two */
    uint round;
    uint sentinel_laps;
    bool counted; /* count.frag has run */
    bool counting_at_near; /* see capture.frag */
    uint counters;
}
tile;

layout(binding = 0) uniform usamplerBuffer pool;   /* see src/render/gl/pool.c */
layout(binding = 1) uniform usamplerBuffer leaves;    /* SvGlLeaf */

#define FACE_TEXELS 3u
#define LEAF_TEXELS 8
#define LEAF_MIRRORED 1u
#define LEAF_FRONTS_ONLY 2u
#define LEAF_CUTTER 4u
#define LEAF_PIECE 8u
#define LEAF_COUNTED_AT_NEAR 16u /* face.geom adds this one */
#define LEAF_PAINTED 32u

#define SvHost int
#define HOST 0
#define SV_SETTING(host, name) settings.name

/* SvGlLeaf */
struct Leaf {
    mat3x4 points, normals;
    vec4 rect;
    uvec4 about; /* tolerance, node, first number, flags */
};

vec4 leaf_row(uint slot, int row)
{
    return uintBitsToFloat(texelFetch(leaves, int(slot) * LEAF_TEXELS + row));
}

mat3x4 leaf_rows(uint slot, int first)
{
    return mat3x4(leaf_row(slot, first), leaf_row(slot, first + 1), leaf_row(slot, first + 2));
}

Leaf fetch_leaf(uint slot)
{
    return Leaf(leaf_rows(slot, 0), leaf_rows(slot, 3), leaf_row(slot, 6), texelFetch(leaves, int(slot) * LEAF_TEXELS + 7));
}

/* The passes of a method are different programs, and have to find the same bits. `precise` does not reach into
 * the functions that an expression calls, nor into those that are built in, so each on the way has its own. */
float exact_dot(vec3 a, vec3 b)
{
    precise float sum = a.x * b.x + a.y * b.y + a.z * b.z;
    return sum;
}

vec3 apply_rows(mat3x4 rows, vec3 vector)
{
    return vec3(exact_dot(rows[0].xyz, vector), exact_dot(rows[1].xyz, vector), exact_dot(rows[2].xyz, vector));
}

vec3 last_column(mat3x4 rows)
{
    return vec3(rows[0].w, rows[1].w, rows[2].w);
}

vec3 place_point(mat3x4 points, vec3 point)
{
    precise vec3 placed = apply_rows(points, point) + last_column(points);
    return placed;
}

vec3 place_normal(Leaf leaf, vec3 normal)
{
    return apply_rows(leaf.normals, normal);
}

/* SvPackedNormal, times 511. */
vec3 unpack_normal(uint normal)
{
    return vec3(ivec3(uvec3(normal) << uvec3(22, 12, 2)) >> 22);
}

uint pack_normal(vec3 unit)
{
    uvec3 bits = uvec3(ivec3(unit * 511.0 + 512.5) - 512) & 1023u;
    return bits.x | bits.y << 10 | bits.z << 20;
}

/* A face is named by its first texel in the pool. All of it is in its surface's space. */
vec4 fetch_plane(uint face)
{
    return uintBitsToFloat(texelFetch(pool, int(face)));
}

mat3 fetch_shading_normals(uint face)
{
    uvec4 normals = texelFetch(pool, int(face) + 1);
    return mat3(unpack_normal(normals.x), unpack_normal(normals.y), unpack_normal(normals.z));
}

uint fetch_paint(uint face)
{
    return texelFetch(pool, int(face) + 1).w;
}

vec3 fetch_corner(uint face, int corner)
{
    return uintBitsToFloat(texelFetch(pool, int(face + texelFetch(pool, int(face) + 2)[corner])).xyz);
}

/* Pixels are numbered in blocks of 8 by 8, so that those that are shaded together lie together in memory. */
uint pixel_index(ivec2 pixel)
{
    int block = (pixel.y >> 3) * ((tile.size.x + 7) >> 3) + (pixel.x >> 3);
    return uint(block << 6 | (pixel.y & 4) << 3 | (pixel.x & 4) << 2 | (pixel.y & 3) << 2 | (pixel.x & 3));
}

const vec2 NUDGE = vec2(SV_RAY_NUDGE_X, SV_RAY_NUDGE_Y);

/* From the tile's pixels to their centres' offsets from the picture's middle. Floats hold these exactly, so
 * tiling changes no ray. */
vec2 pixel_offset()
{
    return vec2(tile.origin) + 0.5 - picture_middle;
}

vec2 pixel_ray(ivec2 pixel, vec2 offset, float pixel_size)
{
    precise vec2 ray = (vec2(pixel) + offset + NUDGE) * vec2(pixel_size, -pixel_size);
    return ray;
}

vec2 pixel_ray(ivec2 pixel)
{
    return pixel_ray(pixel, pixel_offset(), settings.pixel_size);
}

float divisor(float depth)
{
    return 1.0 + settings.convergence * depth;
}

vec2 beside_ray(vec3 point, vec2 ray, float convergence)
{
    precise vec2 offset = point.xy - ray * (1.0 + convergence * point.z);
    return offset;
}

vec2 beside_ray(vec3 point, vec2 ray)
{
    return beside_ray(point, ray, settings.convergence);
}

float edge_weight(vec2 from, vec2 to)
{
    precise float weight = from.x * to.y - from.y * to.x;
    return weight;
}

/* In the tile's pixels, such that a point on a pixel's ray is at its centre. */
vec2 project(vec3 point)
{
    return point.xy / (divisor(point.z) * vec2(settings.pixel_size, -settings.pixel_size)) +
           (picture_middle - vec2(tile.origin) - NUDGE);
}

vec4 clip_position(vec2 pixels)
{
    return vec4(2.0 * pixels / vec2(tile.size) - 1.0, 0.0, 1.0);
}

/* A corner of one triangle that covers the tile. */
vec4 cover_position(int corner)
{
    return vec4(corner == 1 ? 3.0 : -1.0, corner == 2 ? 3.0 : -1.0, 0.0, 1.0);
}

uvec4 pack_crossing(SvWalkCrossing crossing)
{
    return uvec4(floatBitsToUint(vec2(crossing.near, crossing.far)),
                 crossing.node << 1 | (crossing.change > 0 ? 1u : 0u), crossing.triangle);
}

SvWalkCrossing unpack_crossing(uvec4 record)
{
    return SvWalkCrossing(uintBitsToFloat(record.x), uintBitsToFloat(record.y), record.z >> 1, record.w,
                          int(record.z & 1u) * 2 - 1);
}

float map_depth(float depth)
{
    precise float mapped = depth * depth_map.x + depth_map.y;
    return clamp(mapped, 1e-6, 0.99999);
}

/* What the rasteriser interpolates, for the early depth test. */
float raster_depth(float depth_over_divisor)
{
    return depth_over_divisor * raster_map.x + raster_map.y;
}
