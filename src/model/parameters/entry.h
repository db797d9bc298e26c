/* What a person types for a value: a sum with units, an expression, or "name = either", which makes a
 * parameter and uses it. What reads no parameter becomes a plain value, unless it begins with "=". */
#pragma once

#include "model/parameters/property.h"
#include "model/parameters/table.h"

typedef struct {
    SvSetting value;              /* what it comes to now */
    SvLoneExpression *expression; /* for the field to keep; NULL for a plain value */
    char *name;                   /* of the parameter that it makes or sets; NULL for none */
    SvLoneExpression *definition; /* of that parameter; NULL for a plain value */
} SvEntry;

/* Fails for a mistake, an unknown name or a cycle. The caller clears `entry`, which starts zeroed, either
 * way. */
bool sv_entry_read(SvEntry *entry, const char *text, SvQuantity quantity, const SvParameterTable *table,
                   GError **error);
void sv_entry_clear(SvEntry *entry);

/* Makes or sets its parameter, if it has one. One that has keys gets a key at `time`. */
void sv_entry_define(const SvEntry *entry, SvParameterTable *table, double time);

/* Gives its value and its expression to the property of a node that is not yet shared. Numbers were typed as
 * they are shown: a diameter, where the field is a radius. The items of "[a, 2, b]" go to the parts of a
 * vector. */
bool sv_entry_assign(const SvEntry *entry, SvNode *node, SvProperty property, GError **error);

/* The same for a parameter, after sv_entry_define(). It fails for a cycle or a value out of range, and the
 * table is then of no use. */
bool sv_entry_assign_parameter(const SvEntry *entry, SvParameterTable *table, const char *name, double time,
                               GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvEntry, sv_entry_clear)
