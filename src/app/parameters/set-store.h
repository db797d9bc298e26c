/* A file of parameter sets, kept in step with the disk. It is read and written off the UI thread. Each change
 * reads the file afresh, so what another program saved there is kept, and a file that cannot be read is never
 * overwritten.
 *
 * Signals: "changed" when what the getters return does; "failed" (GError) when a change was not written. */
#pragma once

#include "app/parameters/parameter-list.h"

#define SV_TYPE_SET_STORE (sv_set_store_get_type())
G_DECLARE_FINAL_TYPE(SvSetStore, sv_set_store, SV, SET_STORE, GObject)

/* The sets are for the parameters of `list`. */
SvSetStore *sv_set_store_new(SvParameterList *list);

/* The file need not exist, and `path` may be NULL for none. */
void sv_set_store_set_path(SvSetStore *self, const char *path);
const char *sv_set_store_get_path(SvSetStore *self);

/* Why the file cannot be read, or NULL. */
const GError *sv_set_store_get_error(SvSetStore *self);

/* The sets' names, ending in NULL. Borrowed until the next change. */
const char *const *sv_set_store_get_names(SvSetStore *self);

/* Whether the parameters have a set's values. One that the set leaves out counts at its initial value. */
bool sv_set_store_matches(SvSetStore *self, const char *name);
void sv_set_store_apply(SvSetStore *self, const char *name);

/* Saves every parameter's value in a set, which may be new. */
void sv_set_store_save(SvSetStore *self, const char *name);
void sv_set_store_remove(SvSetStore *self, const char *name);
