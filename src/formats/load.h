/* Opens any file that Selvage reads as a document. */
#pragma once

#include "base/progress.h"
#include "model/document.h"

/* The seconds over which OpenSCAD's $t runs from 0 to 1. */
#define SV_SCAD_SECONDS 4.0

typedef struct {
    const char *const *definitions; /* "name=value" for OpenSCAD, ending in NULL; may be NULL */
    double animation_time;          /* OpenSCAD's $t, from 0 to 1 */
    const SvProgress *progress;     /* may be NULL */
} SvLoadOptions;

/* What loading found besides the document. It is filled in when loading fails, too. */
typedef struct {
    GPtrArray *warnings;     /* char *: repairs, missing links, OpenSCAD's warnings; each names its file */
    GPtrArray *echoes;       /* char *: OpenSCAD's ECHO lines */
    GPtrArray *dependencies; /* char *: the absolute path of every file that was read or missed, to watch */
    bool uses_time;          /* a .scad that depends on $t */
} SvLoadReport;

SvLoadReport *sv_load_report_new(void);
void sv_load_report_free(SvLoadReport *report);

/* Adds "path: cause" to the warnings, or a file to the dependencies, unless it is there. `report` may be
 * NULL. */
void sv_load_report_warn(SvLoadReport *report, const char *path, const char *cause);
void sv_load_report_depend(SvLoadReport *report, const char *path);

/* Chooses the reader by the suffix, in any case. `options` and `report` may be NULL. It blocks, and may run
 * on any thread. */
SvDocument *sv_load(const char *path, const SvLoadOptions *options, SvLoadReport *report, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvLoadReport, sv_load_report_free)
