/* The table of file formats. Dispatch, file filters, choices in dialogs, help, completion and messages all
 * derive from it. A file's name chooses its format, by how it ends, in any case. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A format is of one kind. A set is any kinds together, which READ or WRITTEN may narrow. */
typedef enum {
    SV_FORMAT_DOCUMENT = 1 << 0,
    SV_FORMAT_SCAD = 1 << 1,
    SV_FORMAT_CSG = 1 << 2,
    SV_FORMAT_MESH = 1 << 3,
    SV_FORMAT_DRAWING = 1 << 4,
    SV_FORMAT_PICTURE = 1 << 5,
    SV_FORMAT_VIDEO = 1 << 6,
    SV_FORMAT_HEIGHT_MAP = 1 << 7,

    SV_FORMAT_READ = 1 << 8,
    SV_FORMAT_WRITTEN = 1 << 9,

    SV_FORMATS_OPENSCAD = SV_FORMAT_SCAD | SV_FORMAT_CSG,
    SV_FORMATS_OPENED = SV_FORMAT_DOCUMENT | SV_FORMATS_OPENSCAD | SV_FORMAT_MESH | SV_FORMAT_READ,
    /* With those that are mostly meant for other programs, and which Selvage therefore does not claim. */
    SV_FORMATS_LOADED = SV_FORMATS_OPENED | SV_FORMAT_DRAWING | SV_FORMAT_HEIGHT_MAP,
    SV_FORMATS_EXPORTED = SV_FORMATS_OPENSCAD | SV_FORMAT_MESH | SV_FORMAT_DRAWING | SV_FORMAT_WRITTEN,
} SvFormatSet;

typedef struct {
    const char *name;        /* as in menus: "STL" */
    const char *suffixes[3]; /* with their dots, the usual one first; ends in NULL */
    const char *mime_type;
    SvFormatSet kind;
    const char *purpose; /* for a format that is exported: what it is good for, untranslated */

    /* Each kind has its own code. A mesh format may lack a reader or a writer. */
    const struct SvMeshReader *mesh_reader;       /* mesh/mesh-readers.h */
    const struct SvMeshWriter *mesh_writer;       /* mesh/mesh-writers.h */
    const struct SvDrawingWriter *drawing_writer; /* drawing/drawing-writers.h */
    struct SvImageEncoder *(*new_encoder)(void);  /* picture/image-encoder.h */
    const struct SvVideoCodec *video_codec;       /* film/video-codec.h */
} SvFormat;

/* The set's format at `index`, in the order to show them in; NULL past the last. */
const SvFormat *sv_format_at(SvFormatSet set, size_t index);

/* NULL when the path names none of the set. */
const SvFormat *sv_format_find(SvFormatSet set, const char *path);

/* The same, with an error that lists the suffixes: SV_ERROR_INVALID for a set that is read, and
 * SV_ERROR_USAGE for any other. */
const SvFormat *sv_format_require(SvFormatSet set, const char *path, GError **error);

GStrv sv_format_list_suffixes(SvFormatSet set);

/* ".stl, .3mf or .obj" */
char *sv_format_describe_suffixes(SvFormatSet set);
