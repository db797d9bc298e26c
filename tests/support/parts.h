/* Builds parts from XML, and works on them as a user would. Each function fails the running test at a fault.
 */
#pragma once

#include "scene/faces.h"

/* `nodes` is the content of a document of version 2. */
SvDocument *sv_test_parse_part(const char *nodes);

/* The same document, saved and read again. */
SvDocument *sv_test_reopen(const SvDocument *document);

/* The first node of that name, as it is or free to be changed. */
const SvNode *sv_test_find_named(const SvDocument *document, const char *name);
SvNode *sv_test_edit_named(SvDocument *draft, const char *name);

/* Sets a field of that node, from x on. */
void sv_test_set_field(SvDocument *draft, const char *name, const char *field, SvVec3 numbers);

/* The face that is seen at `point` from just outside, looking along `direction`. */
SvFace *sv_test_pick_face(const SvDocument *document, SvVec3 point, SvVec3 direction);

/* Has the fillet or chamfer named "blend" act on the edge nearest to that place, or on the loop around the
 * face there. It picks on the solid without that node's edges, as the tool does. The first call makes the
 * node. */
void sv_test_blend_edge(SvDocument *draft, SvNodeKind kind, double size, SvVec3 point, SvVec3 direction,
                        bool loop);

/* The exported mesh, which is checked to be fit for a file, and its volume. */
SvMesh *sv_test_export_part(const SvDocument *document);
double sv_test_part_volume(const SvDocument *document);

/* The texts of the scene's notes, a line each. */
char *sv_test_part_notes(const SvDocument *document);
