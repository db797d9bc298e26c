#include "tests/support/line-cases.h"

#include "geometry/shapes/primitives.h"

enum {
    STROKES = 30
};

SvDocument *sv_test_crossing_balls(void)
{
    SvDocument *document = sv_document_new();
    SvNode *node = sv_node_new(SV_NODE_MESH);
    node->mesh = sv_mesh_new(0, 0);
    for (int side = -1; side <= 1; side += 2) {
        g_autoptr(SvMesh) ball = sv_mesh_new_sphere(10, 41 + side);
        const SvAffine move = sv_affine_translation(sv_vec3(side, 0, 0));
        sv_mesh_transform(ball, &move);
        sv_mesh_append(node->mesh, ball);
    }
    sv_node_append(document->root, node);
    return document;
}

char *sv_test_sculpted_ball(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    GString *xml = g_string_new("<sphere radius='10' sides='48'>");
    for (int i = 0; i < STROKES; i++) {
        double r[5];
        for (size_t k = 0; k < G_N_ELEMENTS(r); k++)
            r[k] = g_rand_double_range(random, -1, 1);
        g_string_append_printf(xml,
                               "<step rule='confluent'><magnet at='%.3f %.3f 9.5' by='%.3f %.3f %.3f' "
                               "radius='5' core='0.25'/></step>",
                               4 * r[0], 4 * r[1], 0.7 * r[2], 0.7 * r[3], 0.25 * r[4]);
    }
    return g_string_free(g_string_append(xml, "</sphere>"), FALSE);
}
