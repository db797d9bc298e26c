/* What every reader is given besides its file, and where it leaves what it finds besides the model. */
#pragma once

#include "base/progress.h"

/* The seconds over which OpenSCAD's $t runs from 0 to 1. */
#define SV_SCAD_SECONDS 4.0

typedef struct {
    const char *const *definitions; /* "name=value" for OpenSCAD, ending in NULL; may be NULL */
    double animation_time;          /* OpenSCAD's $t, from 0 to 1 */
    const SvProgress *progress;     /* may be NULL */
} SvLoadOptions;

typedef enum {
    SV_WARNING_CONTENT,      /* something was repaired, left out or found doubtful */
    SV_WARNING_MISSING_FILE, /* a linked file is not there; relinking answers it */
} SvWarningKind;

typedef struct {
    SvWarningKind kind;
    char *text;         /* "place: cause", in valid UTF-8 */
    char *missing_file; /* for SV_WARNING_MISSING_FILE, the path as the node or step holds it */
} SvWarning;

/* It is filled in when loading fails, too. */
typedef struct {
    GPtrArray *warnings;     /* SvWarning * */
    GPtrArray *echoes;       /* char *: OpenSCAD's ECHO lines */
    GPtrArray *dependencies; /* char *: the absolute path of every file that was read or missed, to watch */
    bool uses_time;          /* a .scad that depends on $t */
} SvLoadReport;

SvLoadReport *sv_load_report_new(void);
void sv_load_report_free(SvLoadReport *report);

/* Each adds its entry unless it is there. `report` may be NULL. A `place` is a file, or "file:line". */
void sv_load_report_warn(SvLoadReport *report, const char *place, const char *cause);
void sv_load_report_warn_missing(SvLoadReport *report, const char *place, const char *cause,
                                 const char *missing_file);
void sv_load_report_depend(SvLoadReport *report, const char *path);

static inline const SvWarning *sv_load_report_warning(const SvLoadReport *report, size_t index)
{
    return report->warnings->pdata[index];
}

/* The text of each warning, borrowed from the report. Free the array. */
GPtrArray *sv_load_report_list_texts(const SvLoadReport *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLoadReport, sv_load_report_free)
