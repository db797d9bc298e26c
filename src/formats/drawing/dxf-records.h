/* The structure of a DXF file. It is pairs of lines, a code and a value, and code 0 starts a record. */
#pragma once

#include "formats/drawing/reading.h"

/* The codes that mean the same in every record. The Y of a point has the code of its X, and 10 more. */
typedef enum {
    SV_DXF_TEXT = 1,
    SV_DXF_NAME = 2,
    SV_DXF_LAYER = 8,
    SV_DXF_POINT = 10,
    SV_DXF_SECOND_POINT = 11,
    SV_DXF_ANGLE = 50,
    SV_DXF_FLAGS = 70,
} SvDxfCode;

typedef struct {
    int code;
    const char *text;
    double number; /* when the code is that of one */
} SvDxfGroup;

typedef struct {
    const SvDxfGroup *groups; /* the first holds the record's type */
    size_t count, line;
} SvDxfRecord;

/* The records from `first` up to `end`. */
typedef struct {
    const SvDxfRecord *first, *end;
} SvDxfRecords;

typedef struct {
    GArray *groups, *records;
    SvDxfRecords entities;
    GHashTable *blocks; /* from a name to its BLOCK record, which its entities follow up to an ENDBLK */
    int units;          /* $INSUNITS */
} SvDxfFile;

/* The file points into `text`, which it cuts into strings. */
SvDxfFile *sv_dxf_file_new(const SvReading *reading, char *text, GError **error);
void sv_dxf_file_free(SvDxfFile *file);

bool sv_dxf_is(const SvDxfRecord *record, const char *type);

/* Whether the options choose the record's layer. */
bool sv_dxf_is_chosen(const SvDxfRecord *record, const SvDrawingOptions *options);

/* The first value with a code. A missing text is empty, and missing flags and coordinates are 0. */
const char *sv_dxf_text(const SvDxfRecord *record, int code);
double sv_dxf_number(const SvDxfRecord *record, int code, double otherwise);
int sv_dxf_integer(const SvDxfRecord *record, int code);
SvVec2 sv_dxf_point(const SvDxfRecord *record, int code);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvDxfFile, sv_dxf_file_free)
