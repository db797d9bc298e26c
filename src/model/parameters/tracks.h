/* The tracks of parameters and of properties, as a timeline needs them. Those of the camera, the sections and
 * the placements are members of the document and its nodes. The documents that are changed are drafts. */
#pragma once

#include "model/document.h"
#include "model/parameters/property.h"

/* What a track moves. It is borrowed from a document, but edits find it again in any other. */
typedef struct {
    const char *parameter; /* its name; or else NULL, and: */
    const SvNode *node;
    SvProperty property;
} SvKeyedValue;

/* Arrays of SvKeyedValue: the parameters that have keys, and the properties of one node that do. */
GArray *sv_keyed_parameters(const SvDocument *document);
GArray *sv_keyed_properties(const SvNode *node);

/* The name of the parameter, or the translated label of the property. */
char *sv_keyed_value_label(const SvKeyedValue *keyed);

/* NULL when it has no keys. `document` is the one that it is borrowed from. */
const SvTrack *sv_keyed_value_track(const SvKeyedValue *keyed, const SvDocument *document);

/* Replaces the track, taking its own reference. With NULL, it stays as the old track had it at `time`. */
void sv_keyed_value_set_track(const SvKeyedValue *keyed, SvDocument *draft, const SvTrack *track,
                              double time);

/* Gives it a key that holds it as it is at `time`. It need have none yet, but a parameter must not be text or
 * have an expression. */
void sv_keyed_value_add_key(const SvKeyedValue *keyed, SvDocument *draft, double time);
