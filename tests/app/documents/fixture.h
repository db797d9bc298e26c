/* A session and its loader, as a window has them, with the main loop turned by the test. File names are those
 * of the scratch folder. */
#pragma once

#include "app/documents/load-messages.h"
#include "app/documents/loader.h"

typedef struct {
    SvSession *session;
    SvLoader *loader;
    GPtrArray *jobs;  /* every SvLoadJob that has started */
    unsigned running; /* how many of those have not finished */
    GString *log;     /* a line for each notice, failure, refusal and displacement */
} SvFixture;

/* `definitions` may be NULL. */
SvFixture *sv_fixture_new(const char *const *definitions);
void sv_fixture_free(SvFixture *fixture);

/* Turns the main loop until the condition holds. Check's time limit ends a wait that is in vain. */
#define SV_RUN_UNTIL(condition)                                                                              \
    while (!(condition))                                                                                     \
    g_main_context_iteration(NULL, TRUE)

/* Waits until no job is running. */
void sv_fixture_settle(SvFixture *fixture);

/* Writes a file, unless `text` is NULL, opens it and settles. */
void sv_fixture_open(SvFixture *fixture, const char *name, const char *text);

/* Writes a file, and waits until the loader has noticed and has done what it will. */
void sv_fixture_change(SvFixture *fixture, const char *name, const char *text);

bool sv_fixture_save(SvFixture *fixture, const char *name);

/* Adds a box to the tree, as one edit. Its far corner is at x = `width`. */
void sv_fixture_add_box(SvFixture *fixture, double width);

const SvNode *sv_fixture_root(const SvFixture *fixture);

/* The greatest x of the solid, or 0 when it has no leaves. */
double sv_fixture_width(const SvFixture *fixture);

GArray *sv_fixture_list_messages(const SvFixture *fixture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvFixture, sv_fixture_free)
