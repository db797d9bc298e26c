/* Derives the ids of a model's nodes from their places in its source, so that they survive a new run.
 *
 * A node is "the third cube of the second call of vent() in the first call of body()". Lines play no part, so
 * editing the source keeps ids; and only modules and loops open a scope, so a change inside one of those, or
 * a transform that comes or goes, renumbers nothing else. */
#pragma once

#include "model/node.h"

typedef uint32_t SvIdentity;

typedef struct {
    GHashTable *counts; /* of each name in each scope */
    GHashTable *taken;  /* SvNodeId */
} SvIdentities;

SvIdentities sv_identities_start(void);
void sv_identities_clear(SvIdentities *identities);

/* That of the next thing called `name` in a scope, which is another identity. */
SvIdentity sv_identities_next(SvIdentities *identities, SvIdentity scope, const char *name);

/* An id that no other node of the tree has. */
SvNodeId sv_identities_take_id(SvIdentities *identities, SvIdentity identity);
