/* What drives the properties of a node: expressions, and tracks of keys.
 *
 * The node always holds the last good value as a plain one, so code that reads nodes need not know of
 * drivers. model/parameters/resolve.h brings those values up to date. A property may have keys and
 * expressions, for some of its parts: there the expressions prevail. The functions that change a node are for
 * one that is not yet shared. */
#pragma once

#include "language/lone-expression.h"
#include "model/parameters/property.h"

typedef struct {
    SvProperty property;
    SvLoneExpression *expression; /* it has this, */
    SvTrack *track;               /* or this, whose keys hold the property's numbers; 1 or 0 for a flag */
    SvSetting given;              /* what it left in the node */
    char *problem;                /* why that is an old value; NULL when it is up to date */

    /* Of the expression's last run here, so that a pass can tell at a glance that it is up to date. */
    SvDigest inputs;
    int64_t steps;
} SvDriver;

static inline size_t sv_node_driver_count(const SvNode *node)
{
    return node->drivers ? node->drivers->len : 0;
}

static inline const SvDriver *sv_node_driver(const SvNode *node, size_t index)
{
    return &g_array_index(node->drivers, SvDriver, index);
}

/* Each is NULL when there is none. The first also finds the expression of a whole vector for a part of it. */
const SvDriver *sv_node_find_expression(const SvNode *node, SvProperty property);
const SvDriver *sv_node_find_keys(const SvNode *node, SvProperty property);

/* The expression for just this property, or NULL. That of a vector whose parts have their own is like
 * "[width, 40, wall]". Free it. */
char *sv_node_expression_text(const SvNode *node, SvProperty property);

/* The same for the number as it is shown: of a diameter, where the field is a radius. */
char *sv_node_shown_expression(const SvNode *node, SvProperty property);

/* Each takes its own reference. With NULL, the property keeps its value as a plain one. */
void sv_node_set_expression(SvNode *node, SvProperty property, SvLoneExpression *expression);
void sv_node_set_keys(SvNode *node, SvProperty property, const SvTrack *track);

/* Makes its expression give that much more. Returns false, changing nothing, when it would be too long. */
bool sv_node_add_to_expression(SvNode *node, SvProperty property, double amount);

/* Whether an edit has changed the plain value since the driver gave it; see model/parameters/overrides.h. */
bool sv_node_overrides(const SvNode *node, const SvDriver *driver);

/* By more than the noise of arithmetic, which the third removes. */
bool sv_numbers_differ(double a, double b);
bool sv_settings_differ(const SvSetting *a, const SvSetting *b);
double sv_round_off(double number);

/* Gives the property a key at `time` that holds its plain value. INFINITY means its last key. */
void sv_node_key_property(SvNode *node, SvProperty property, double time);

/* Both kinds, of all its parts. */
void sv_node_drop_drivers(SvNode *node, const SvField *field);

/* Gives the node its own copy of the drivers that still have a property, and returns it; NULL for none. */
GArray *sv_node_edit_drivers(SvNode *node);

/* `numbers`, but with the node's own for the parts of the field that have expressions. */
SvVec3 sv_node_prefer_expressions(const SvNode *node, const SvField *field, SvVec3 numbers);

/* Between the values of a key and a number, a vector or a switch. `like` gives the kind and the length. */
void sv_key_put_setting(double values[SV_KEY_VALUES], const SvSetting *setting);
SvSetting sv_key_get_setting(const double values[SV_KEY_VALUES], const SvSetting *like);

/* As sv_track_with_values() and sv_track_sample(). A switch holds until its next key. */
SvTrack *sv_track_with_setting(const SvTrack *track, double time, const SvSetting *setting);
SvSetting sv_track_sample_setting(const SvTrack *track, double time, const SvSetting *like);
