#include "scene/scene-digest.h"

#include "geometry/triangles-digest.h"

/* `seen` numbers the surfaces that have been read. */
static void add_surface(SvDigest *digest, const SvSurface *surface, GHashTable *seen)
{
    if (!g_hash_table_contains(seen, surface)) {
        g_hash_table_insert(seen, (gpointer)surface, GUINT_TO_POINTER(g_hash_table_size(seen)));
        sv_digest_add_digest(
            digest, sv_triangles_digest(surface->vertices, surface->triangles, surface->triangle_count));
    }
    sv_digest_add(digest, GPOINTER_TO_UINT(g_hash_table_lookup(seen, surface)));
}

SvDigest sv_scene_digest(const SvScene *scene)
{
    SvDigest digest = sv_digest_start("scene");
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < scene->node_count; i++) {
        sv_digest_add(&digest, scene->nodes[i].operation);
        sv_digest_add(&digest, scene->nodes[i].negated);
        sv_digest_add(&digest, scene->nodes[i].end);
    }
    for (size_t i = 0; i < scene->leaf_count; i++) {
        const SvLeaf *leaf = &scene->leaves[i];
        const SvColour colour = leaf->colour;
        add_surface(&digest, leaf->surface, seen);
        for (int row = 0; row < 3; row++)
            sv_digest_add_numbers(&digest, leaf->to_world.m[row], 4);
        sv_digest_add(&digest, leaf->rule);
        for (size_t k = 0; leaf->painted && k < leaf->surface->triangle_count; k++)
            sv_digest_add(&digest, leaf->surface->colours[k]);
        sv_digest_add_numbers(&digest, (double[]){colour.red, colour.green, colour.blue, colour.alpha}, 4);
        sv_digest_add_numbers(&digest, leaf->error.at, 3);
        sv_digest_add_numbers(&digest, &leaf->tolerance, 1);
    }
    return digest;
}
