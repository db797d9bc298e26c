/* Whether the gl engine is fit to use on a driver. It is found by a trial, and remembered in the user's cache
 * folder for each driver and each version of Selvage. */
#pragma once

#include "render/engine.h"

typedef struct {
    char *fault;          /* NULL when it draws rightly */
    bool is_faster;       /* than cpu, whether the view is opaque or not */
    SvTechniques without; /* what it is faster without */
} SvVerdict;

/* Returns false if there is none. */
bool sv_verdict_recall(const char *driver, SvVerdict *verdict);

/* Holds a trial on the driver that the gl engine takes, which `driver` names, and remembers the result. */
SvVerdict sv_verdict_reach(const char *driver);

void sv_verdict_clear(SvVerdict *verdict);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvVerdict, sv_verdict_clear)
