/* The header of a PLY file, which says how its rows are laid out. */
#pragma once

#include "formats/mesh/words.h"

typedef enum {
    SV_PLY_TEXT,
    SV_PLY_LITTLE_ENDIAN,
    SV_PLY_BIG_ENDIAN,
} SvPlyEncoding;

typedef struct {
    uint8_t bytes; /* 0 for no type */
    bool is_signed, is_float;
} SvPlyType;

/* What a property is to us. */
typedef enum {
    SV_PLY_X,
    SV_PLY_Y,
    SV_PLY_Z,
    SV_PLY_CORNERS,
    SV_PLY_STRIP,
    SV_PLY_CHANNEL, /* of a colour */
    SV_PLY_IGNORED,
} SvPlyUse;

typedef struct {
    SvPlyType type;
    SvPlyType count_type; /* of a list */
    SvPlyUse use;
    int channel; /* red, green, blue and opacity are 0 to 3 */
} SvPlyProperty;

typedef enum {
    SV_PLY_VERTICES,
    SV_PLY_FACES,
    SV_PLY_STRIPS,
    SV_PLY_OTHERS,
} SvPlyKind;

typedef struct {
    SvPlyKind kind;
    int64_t rows;
    size_t line;
    guint first_property, property_count;
} SvPlyElement;

typedef struct {
    SvPlyEncoding encoding;
    GArray *elements;   /* SvPlyElement */
    GArray *properties; /* SvPlyProperty, of one element after another */
} SvPlyHeader;

/* Reads up to the end of the "end_header" line. Clear `header` whatever the result. */
bool sv_ply_header_read(SvPlyHeader *header, SvWords *words, GError **error);
void sv_ply_header_clear(SvPlyHeader *header);

/* Where the rows of a binary file start. 0 when it is a text file, or its header has no end. */
size_t sv_ply_binary_offset(GBytes *bytes);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvPlyHeader, sv_ply_header_clear)
