/* What the walk is given and what it gives back. It follows common.h. Lengths are in camera space. */
#ifndef SV_WALK_TYPES_H
#define SV_WALK_TYPES_H

#ifdef GL_core_profile
#define SV_STRUCT(name) struct name
#define sv_int(value) int(value)
#define sv_uint(value) uint(value)
#define sv_power pow
#else
#define SV_STRUCT(name)                                                                                      \
    typedef struct name name;                                                                                \
    struct name
#define sv_int(value) ((int)(value))
#define sv_uint(value) ((uint)(value))
#define sv_power powf
#endif

#define SV_NONE 0xffffffffu
#define SV_FAR 1e30f /* further than any depth, with room to do sums */
#define SV_BEHIND (-0.5f * SV_FAR)

/* Numbers from this one up are no nodes but caps: of each section plane, and then of the near plane. */
#define SV_FIRST_CAP 0xfffffff0u
#define SV_SECTION_PLACES 6

#define SV_WALK_BYTES 120 /* of an SvWalk, for a host that keeps them in a buffer */

/* The modes of the walk, which the styles come down to. All but the first look past the place where the ray
 * enters the solid. */
#define SV_MODE_OPAQUE 0
#define SV_MODE_TRANSLUCENT 1
#define SV_MODE_XRAY 2
#define SV_MODE_WIREFRAME 3
#define SV_MODE_COPLANARITY 4
#define SV_MODE_INTERFERENCE 5
#define SV_MODE_WINDING 6
#define SV_MODE_SLICES 7
#define SV_MODE_RAW 8

#define SV_OPTION_WHITE 1u /* the fill of a drawing */
#define SV_OPTION_TINT_CUTS 2u
#define SV_OPTION_SHOW_TRIMMED 4u
#define SV_OPTION_CUTAWAY 8u
#define SV_OPTION_ONE_MATERIAL                                                                               \
    16u /* the opaque mode with one colour, where it matters not which leaves are in */

#define SV_NODE_RULE 7u /* the bits that hold a leaf's rule */
#define SV_NODE_NEGATED 8u
#define SV_NODE_CUTTER 16u
#define SV_NODE_DEFORMED 32u
#define SV_NODE_HISTORY 64u /* deformed, and no repeat: such leaves add up to the surface as it is now */
#define SV_NODE_CONVEX 128u /* its winding number is 1 where it is in and 0 elsewhere */
#define SV_NODE_GROUP 256u

SV_STRUCT(SvTriple)
{
    real x, y, t;
};

/* The points where x, y and t weigh up to the offset. */
SV_STRUCT(SvWalkPlane)
{
    real x, y, t, offset;
};

/* The same for every ray of a pass. Its layout is also that of a std140 block. */
SV_STRUCT(SvWalkSettings)
{
    SvWalkPlane sections[SV_SECTION_PLACES];
    SvWalkPlane slices; /* slice i is where a point's weight less the offset is i */
    int mode, section_count, slice_count;
    uint options;
    real convergence, distance, near, pixel_size; /* as in SvCamera */
    real scale;                                   /* as in SvPass */
    real reach;                                   /* no part of the scene is further from the origin */
    real section_tolerance;
    uint only_colour; /* with SV_OPTION_ONE_MATERIAL */
};

/* A node of the scene, as in SvSceneNode. */
SV_STRUCT(SvWalkNode)
{
    uint parent;
    int needed;
    uint flags;
    uint leaf; /* SV_NONE for a group */
};

SV_STRUCT(SvWalkMaterial)
{
    uint colour; /* 0xAARRGGBB, not premultiplied */
    uint part;
};

SV_STRUCT(SvWalkCrossing)
{
    real near, far; /* its interval: see crossing.h */
    uint node;      /* of the leaf */
    uint triangle;  /* or whatever else tells the host how to shade it */
    int change;     /* in the leaf's winding number: 1 where the ray enters, -1 where it leaves */
};

SV_STRUCT(SvWalkTriangle)
{
    SvTriple a, b, c;
    SvTriple normal_a, normal_b, normal_c; /* for shading; of any one length */
    SvTriple normal;                       /* of unit length, to the same side */
};

/* A face or a cap, where the ray meets it. Both normals are of unit length and face the eye. */
SV_STRUCT(SvSpot)
{
    SvTriple normal, shading;
    real edge_distance; /* in pixels, to the nearest side of the triangle */
    uint node;          /* or a cap */
    uint paint;         /* the triangle's own colour, as 0xRRGGBBAA; 0 for none */
};

/* One pixel of each plane of an SvFrame. */
SV_STRUCT(SvSample)
{
    uint colour;
    real depth;
    uint normal, leaf;
};

SV_FUNCTION SvTriple sv_triple(real x, real y, real t)
{
    SvTriple triple;
    triple.x = x;
    triple.y = y;
    triple.t = t;
    return triple;
}

SV_FUNCTION real sv_clamp(real value, real low, real high)
{
    return sv_min(sv_max(value, low), high);
}

#endif
