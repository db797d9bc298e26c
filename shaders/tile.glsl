/* What every shader of the gl engine knows: the pass, the tile, the scene, and the pixels' rays.
 * src/render/gl/blocks.h declares the same blocks in C. */

layout(std140, binding = 0) uniform Pass
{
    SvWalkSettings settings;
    vec4 world_axes[3]; /* X, Y and Z in camera space */
    vec2 picture_middle;
    vec2 depth_map; /* a factor and a term that take the scene's depths to between 0 and 1 */
};

/* A tile is drawn at the framebuffer's origin with its top row at y = 0, as a frame has it. */
layout(std140, binding = 1) uniform Tile
{
    ivec2 origin, size;
    uint pixels;       /* in the tile, padded to whole blocks */
    uint places;       /* for crossings: in all for a pool, otherwise in each cell */
    uint tally_places; /* a power of two */
    uint round;
    uint sentinel_laps;
}
tile;

layout(std430, binding = 0) buffer Status
{
    uint allocated, deepest, held, lost;
    uint undecided, tally_full, cut_short;
}
status;

layout(binding = 0) uniform usamplerBuffer triangles; /* three corners with their normals, and a plane */
layout(binding = 1) uniform usamplerBuffer leaves;    /* SvGlLeaf */
layout(binding = 2) uniform usamplerBuffer nodes;     /* SvWalkNode, and SvWalkMaterial */

#define LEAF_TEXELS 8
#define LEAF_MIRRORED 1u
#define LEAF_CULLED 2u

#define SvHost int
#define HOST 0
#define SV_SETTING(host, name) settings.name

vec4 leaf_row(uint leaf, int row)
{
    return uintBitsToFloat(texelFetch(leaves, int(leaf) * LEAF_TEXELS + row));
}

/* Rows 0 to 2 of a leaf place its points, and rows 3 to 5 its normals. */
mat3x4 leaf_matrix(uint leaf, int first_row)
{
    return mat3x4(leaf_row(leaf, first_row), leaf_row(leaf, first_row + 1), leaf_row(leaf, first_row + 2));
}

uvec4 triangle_texel(uint triangle, int texel)
{
    return texelFetch(triangles, int(triangle) * 4 + texel);
}

/* A vertex must come out with the same bits in every triangle that has it. */
vec3 place_corner(mat3x4 matrix, uvec4 corner)
{
    vec3 p = uintBitsToFloat(corner.xyz);
    precise vec3 placed = vec3(matrix[0].x, matrix[1].x, matrix[2].x) * p.x +
                          vec3(matrix[0].y, matrix[1].y, matrix[2].y) * p.y +
                          vec3(matrix[0].z, matrix[1].z, matrix[2].z) * p.z +
                          vec3(matrix[0].w, matrix[1].w, matrix[2].w);
    return placed;
}

/* Pixels are numbered in blocks of 8 by 8, so that those that are shaded together lie together in memory. */
uint pixel_index(ivec2 pixel)
{
    int block = (pixel.y >> 3) * ((tile.size.x + 7) >> 3) + (pixel.x >> 3);
    return uint(block << 6 | (pixel.y & 4) << 3 | (pixel.x & 4) << 2 | (pixel.y & 3) << 2 | (pixel.x & 3));
}

const vec2 NUDGE = vec2(SV_RAY_NUDGE_X, SV_RAY_NUDGE_Y);

/* It depends on the pixel's place in the picture alone, so tiling changes nothing. */
vec2 pixel_ray(ivec2 pixel)
{
    precise vec2 ray =
        (vec2(pixel + tile.origin) + 0.5 - picture_middle + NUDGE) * vec2(settings.pixel_size, -settings.pixel_size);
    return ray;
}

float divisor(float depth)
{
    precise float result = 1.0 + settings.convergence * depth;
    return result;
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
    return clamp(depth * depth_map.x + depth_map.y, 1e-6, 0.99999);
}
