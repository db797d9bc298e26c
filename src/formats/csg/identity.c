#include "formats/csg/identity.h"

SvIdentities sv_identities_start(void)
{
    return (SvIdentities){g_hash_table_new(NULL, NULL), g_hash_table_new(NULL, NULL)};
}

void sv_identities_clear(SvIdentities *identities)
{
    g_hash_table_unref(identities->counts);
    g_hash_table_unref(identities->taken);
}

SvIdentity sv_identities_next(SvIdentities *identities, SvIdentity scope, const char *name)
{
    SvDigest digest = sv_digest_start(name);
    sv_digest_add(&digest, scope);
    gpointer key = GUINT_TO_POINTER(sv_digest_hash(&digest));
    const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(identities->counts, key));
    g_hash_table_insert(identities->counts, key, GUINT_TO_POINTER(count + 1));
    sv_digest_add(&digest, count);
    return sv_digest_hash(&digest);
}

SvNodeId sv_identities_take_id(SvIdentities *identities, SvIdentity identity)
{
    while (!g_hash_table_add(identities->taken, GUINT_TO_POINTER(identity | SV_DERIVED_ID)))
        identity++;
    return identity | SV_DERIVED_ID;
}
