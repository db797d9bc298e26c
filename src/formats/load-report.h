/* What every reader is given besides its file, and where it leaves what it finds besides the model. */
#pragma once

#include "base/cache.h"
#include "base/progress.h"
#include "language/origin.h"
#include "language/parameter.h"
#include "language/source-cache.h"
#include "model/view.h"

/* The seconds over which OpenSCAD's $t runs from 0 to 1. */
#define SV_SCAD_SECONDS 4.0

/* The value of OpenSCAD's $preview. */
typedef enum {
    SV_PREVIEW_OFF,
    SV_PREVIEW_ON,
    SV_PREVIEW_IF_EMPTY, /* off, unless the model then has no shape */
} SvPreviewMode;

typedef struct {
    const char *const *definitions; /* "name=value", as -D gives it, ending in NULL; may be NULL */
    const char *const
        *settings;         /* the same for a .scad's parameters: they come last, and reach no used file */
    double animation_time; /* OpenSCAD's $t, from 0 to 1 */
    const SvProgress *progress; /* may be NULL */
    SvPreviewMode preview;
    const char *parameter_set;  /* the name of a set of values, which `definitions` override; may be NULL */
    const char *parameter_file; /* holds that set; NULL means the .json beside the model */
    const char *openscad;       /* a program that runs a .scad in our stead; may be NULL */
    SvSourceCache *sources;     /* saves compiling a .scad again; may be NULL */
    SvCache *cache;             /* that of an earlier document, for the new one to share; may be NULL */
} SvLoadOptions;

typedef enum {
    SV_WARNING_CONTENT,      /* something was repaired, left out or found doubtful */
    SV_WARNING_MISSING_FILE, /* a linked file is not there; relinking answers it */
} SvWarningKind;

typedef struct {
    SvWarningKind kind;
    char *text;         /* "place: cause", in valid UTF-8 */
    char *missing_file; /* for SV_WARNING_MISSING_FILE, the path as the node or step holds it */
    SvOrigin *origin;   /* its place in a source; may be NULL */
} SvWarning;

/* It is filled in when loading fails, too. */
typedef struct {
    GPtrArray *warnings;     /* SvWarning * */
    GPtrArray *echoes;       /* char *: OpenSCAD's ECHO lines */
    GPtrArray *dependencies; /* char *: the absolute path of every file that was read or missed, to watch */
    bool uses_time;          /* a .scad that depends on $t */
    bool uses_preview;       /* on $preview */
    bool only_in_preview;    /* SV_PREVIEW_IF_EMPTY had to switch it on */
    GPtrArray *parameters;   /* SvParameter *: what a .scad offers for changing, with its own values */
    SvOrigin *error_origin;  /* where in a source loading failed; may be NULL */
    bool has_viewpoint;      /* a .scad set $vpr, $vpt, $vpd or $vpf */
    SvViewpoint viewpoint;
} SvLoadReport;

SvLoadReport *sv_load_report_new(void);
void sv_load_report_free(SvLoadReport *report);

/* Each adds its entry unless it is there. `report` may be NULL. A `place` is a file, or "file:line". */
void sv_load_report_warn(SvLoadReport *report, const char *place, const char *cause);
void sv_load_report_warn_missing(SvLoadReport *report, const char *place, const char *cause,
                                 const char *missing_file);
void sv_load_report_warn_at(SvLoadReport *report, const char *place, const char *cause, SvOrigin *origin);
void sv_load_report_depend(SvLoadReport *report, const char *path);

static inline const SvWarning *sv_load_report_warning(const SvLoadReport *report, size_t index)
{
    return report->warnings->pdata[index];
}

/* The text of each warning, borrowed from the report. Free the array. */
GPtrArray *sv_load_report_list_texts(const SvLoadReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLoadReport, sv_load_report_free)
