/* The table of node kinds. Documents, the inspector, the menus and the .scad writer all derive from it. */
#pragma once

#include "model/shape.h"

typedef enum {
    SV_NODE_UNION,
    SV_NODE_INTERSECTION,
    SV_NODE_DIFFERENCE,
    SV_NODE_LINEAR_ARRAY,   /* the united children, `count` times, each `step` further */
    SV_NODE_CIRCULAR_ARRAY, /* the same about `axis`, each `degrees` / `count` further */
    SV_NODE_MIRROR,         /* their image in the plane normal to `axis`, with the original if `count` is 2 */
    SV_NODE_GRID_ARRAY,     /* a linear array, repeated in rows */
    SV_NODE_SPLIT,          /* their two halves */

    SV_NODE_BOX,
    SV_NODE_SPHERE,
    SV_NODE_CYLINDER,
    SV_NODE_CONE,
    SV_NODE_PRISM, /* a cylinder that is meant to have few sides */
    SV_NODE_TORUS,
    SV_NODE_HOLE,
    SV_NODE_HALF_SPACE, /* z <= 0 */
    SV_NODE_MESH,
    SV_NODE_SUBDIVISION,  /* the Loop surface of `mesh` */
    SV_NODE_NURBS_SPHERE, /* `mesh` has the control points, `sides` around and `second_sides` along */
    SV_NODE_NURBS_TORUS,  /* the same, closed both ways */
    SV_NODE_HEIGHT_MAP,

    SV_NODE_RECTANGLE,
    SV_NODE_CIRCLE,
    SV_NODE_POLYGON, /* filled by the even-odd rule */
    SV_NODE_TEXT,
    SV_NODE_DRAWING, /* from an SVG or DXF file */
    SV_NODE_SKETCH,

    SV_NODE_EXTRUDED_SKETCH,
    SV_NODE_REVOLVED_SKETCH,
    SV_NODE_LABEL, /* an extruded text */

    SV_NODE_HULL,
    SV_NODE_MINKOWSKI,
    SV_NODE_RESIZE,
    SV_NODE_SHELL,
    SV_NODE_EXTRUSION,
    SV_NODE_REVOLUTION,
    SV_NODE_OFFSET,
    SV_NODE_FILL,
    SV_NODE_PROJECTION,
    SV_NODE_FILLET,  /* the united children, with the node's edges rounded */
    SV_NODE_CHAMFER, /* the same, bevelled `radius` back from each edge */
    SV_NODE_KIND_COUNT,
} SvNodeKind;

/* How a node becomes leaves of a scene. */
typedef enum {
    SV_FAMILY_BOOLEAN,    /* combines its children's leaves */
    SV_FAMILY_PATTERN,    /* repeats them */
    SV_FAMILY_OPERATION,  /* evaluation computes it from its children */
    SV_FAMILY_PRIMITIVE,  /* a mesh made from its fields */
    SV_FAMILY_HALF_SPACE, /* has no mesh */
    SV_FAMILY_MESH,       /* a mesh that is embedded or linked */
    SV_FAMILY_SPLINE,     /* such a mesh, as the control points of a smooth surface */
    SV_FAMILY_FLAT,       /* evaluation makes a region from its fields */
    SV_FAMILY_SWEPT,      /* and then a mesh from that region; see model/sketching/swept.h */
} SvFamily;

typedef enum {
    SV_DIMENSION_NONE, /* whichever its first operand has */
    SV_DIMENSION_FLAT,
    SV_DIMENSION_SOLID,
} SvDimension;

/* The sections of the menus that offer kinds. */
typedef enum {
    SV_MENU_NONE, /* it comes from a file */
    SV_MENU_SOLIDS,
    SV_MENU_SPLINES,
    SV_MENU_FLATS,
    SV_MENU_BOOLEANS,
    SV_MENU_PATTERNS,
    SV_MENU_WRAPPERS,
    SV_MENU_MODIFIERS,
    SV_MENU_FLAT_OPERATIONS,
} SvKindMenu;

/* Words for people are untranslated. Patterns are those of sv_shape_fill_in(). */
typedef struct {
    const char *name; /* of its element in documents, and in the targets of actions */
    const char *label;
    const char *explanation; /* a sentence; may be NULL for a leaf */
    const char *icon;        /* NULL for its name */
    SvKindMenu menu;
    int place; /* in that section, from 1 */
    char key;  /* which, with Alt, adds it; 0 for none */

    SvFamily family;
    SvDimension gives, takes; /* operands of the other dimension count as empty */
    bool since_version_2;     /* of the document format */
    int round_axes;           /* how many axes, from X on, one radius measures */
    bool coarse_when_new;     /* it gets more sides before it is deformed */

    const SvField *fields;
    SvShape defaults;
    const char *summary; /* a pattern for its row in the tree; may be NULL */
    const char *scad;    /* a pattern for its statement; without one, see formats/openscad/scad-shapes.h */

    /* Primitives. The second is an estimate, by which a file is refused before any mesh is made; it is NULL
     * where the limit on leaves is enough. */
    SvMesh *(*tessellate)(const SvShape *shape);
    double (*count_triangles)(const SvShape *shape);
} SvKind;

extern const SvKind sv_kinds[SV_NODE_KIND_COUNT];

bool sv_kind_parse(const char *name, SvNodeKind *kind);

/* Translated. */
const char *sv_kind_label(SvNodeKind kind);

/* The kind at `place` in a section. Returns false past its end. */
bool sv_kind_in_menu(SvKindMenu menu, int place, SvNodeKind *kind);

static inline bool sv_kind_is_leaf(SvNodeKind kind)
{
    const SvFamily family = sv_kinds[kind].family;
    return family != SV_FAMILY_BOOLEAN && family != SV_FAMILY_PATTERN && family != SV_FAMILY_OPERATION;
}
