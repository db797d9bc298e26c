/* Variational shape approximation (Cohen-Steiner, Alliez and Desbrun, 2004) with the metric of normals,
 * started from greedy clusters. */
#include "base/heap.h"
#include "geometry/strips/weights.h"
#include "geometry/surface/shading-normals.h"

#include <string.h>

/* How far a normal may be from its seed's in a first cluster. */
#define SEED_DEGREES 35.0

enum {
    ITERATIONS = 3,
    LARGEST_SEEDED_CLUSTER = 1024,
};

typedef struct {
    SvVec3 normal;
    uint32_t seed; /* the triangle that fits the normal best */
} Proxy;

typedef struct {
    const SvDual *dual;
    SvVec3 *normals;    /* smoothed, of unit length */
    uint32_t *clusters; /* for each triangle */
    GArray *proxies;
} Clustering;

/* The means of the shading normals. They keep creases, but not the roughness that would make a cluster of
 * every bump on a scan. */
static SvVec3 *smooth_normals(const SvMesh *mesh)
{
    g_autofree SvPackedNormal *corners = sv_mesh_shading_normals(mesh);
    SvVec3 *normals = g_new(SvVec3, mesh->triangle_count);
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        SvVec3 sum = {0};
        for (int k = 0; k < 3; k++)
            sum = sv_vec3_add(sum, sv_normal_unpack(corners[3 * i + k]));
        normals[i] = sv_vec3_unit(sum);
    }
    return normals;
}

static Proxy *proxy_of(const Clustering *clustering, uint32_t triangle)
{
    return &g_array_index(clustering->proxies, Proxy, clustering->clusters[triangle]);
}

static void forget_clusters(Clustering *clustering)
{
    memset(clustering->clusters, 0xFF, clustering->dual->mesh->triangle_count * sizeof *clustering->clusters);
}

static void seed_clusters(Clustering *clustering)
{
    const SvDual *dual = clustering->dual;
    const double least_cosine = sv_cos_degrees(SEED_DEGREES);
    uint32_t members[LARGEST_SEEDED_CLUSTER];
    forget_clusters(clustering);
    for (uint32_t seed = 0; seed < dual->mesh->triangle_count; seed++) {
        if (clustering->clusters[seed] != SV_NO_TRIANGLE)
            continue;
        const Proxy proxy = {clustering->normals[seed], seed};
        clustering->clusters[seed] = clustering->proxies->len;
        members[0] = seed;
        for (size_t i = 0, size = 1; i < 3 * size && size < LARGEST_SEEDED_CLUSTER; i++) {
            const uint32_t other = sv_dual_neighbour(dual, 3 * members[i / 3] + i % 3);
            if (clustering->clusters[other] == SV_NO_TRIANGLE &&
                sv_vec3_dot(clustering->normals[other], proxy.normal) >= least_cosine) {
                clustering->clusters[other] = clustering->proxies->len;
                members[size++] = other;
            }
        }
        g_array_append_val(clustering->proxies, proxy);
    }
}

static double misfit(const Clustering *clustering, uint32_t triangle, const Proxy *proxy)
{
    return 1 - sv_vec3_dot(clustering->normals[triangle], proxy->normal);
}

static void fit_proxies(Clustering *clustering)
{
    const SvMesh *mesh = clustering->dual->mesh;
    Proxy *proxies = &g_array_index(clustering->proxies, Proxy, 0);
    for (guint i = 0; i < clustering->proxies->len; i++)
        proxies[i].normal = sv_vec3(0, 0, 0);
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        Proxy *proxy = proxy_of(clustering, triangle);
        proxy->normal = sv_vec3_add(proxy->normal, sv_mesh_triangle_normal(mesh, triangle));
    }
    for (guint i = 0; i < clustering->proxies->len; i++)
        proxies[i].normal = sv_vec3_unit(proxies[i].normal);
    for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++) {
        Proxy *proxy = proxy_of(clustering, triangle);
        if (misfit(clustering, triangle, proxy) < misfit(clustering, proxy->seed, proxy))
            proxy->seed = triangle;
    }
}

static void offer_neighbours(const Clustering *clustering, uint32_t triangle, SvHeap *offers)
{
    for (uint32_t half_edge = 3 * triangle; half_edge < 3 * triangle + 3; half_edge++) {
        const uint32_t other = sv_dual_neighbour(clustering->dual, half_edge);
        if (clustering->clusters[other] == SV_NO_TRIANGLE)
            sv_heap_push(offers, (float)misfit(clustering, other, proxy_of(clustering, triangle)), half_edge);
    }
}

/* All clusters grow from their seeds at once, and the best fit anywhere goes first. */
static bool grow_clusters(Clustering *clustering)
{
    g_auto(SvHeap) offers = {0};
    forget_clusters(clustering);
    for (guint i = 0; i < clustering->proxies->len; i++)
        clustering->clusters[g_array_index(clustering->proxies, Proxy, i).seed] = i;
    for (guint i = 0; i < clustering->proxies->len; i++)
        offer_neighbours(clustering, g_array_index(clustering->proxies, Proxy, i).seed, &offers);
    for (size_t step = 0; offers.count > 0; step++) {
        if (sv_dual_is_cancelled(clustering->dual, step))
            return false;
        const uint32_t half_edge = sv_heap_pop(&offers).item,
                       other = sv_dual_neighbour(clustering->dual, half_edge);
        if (clustering->clusters[other] == SV_NO_TRIANGLE) {
            clustering->clusters[other] = clustering->clusters[half_edge / 3];
            offer_neighbours(clustering, other, &offers);
        }
    }
    return true;
}

void sv_dual_weigh_normal_clusters(SvDual *dual, float scale)
{
    g_autofree SvVec3 *normals = smooth_normals(dual->mesh);
    g_autofree uint32_t *clusters = g_new(uint32_t, dual->mesh->triangle_count);
    g_autoptr(GArray) proxies = g_array_new(false, false, sizeof(Proxy));
    Clustering clustering = {dual, normals, clusters, proxies};
    seed_clusters(&clustering);
    for (int i = 0; i < ITERATIONS; i++) {
        fit_proxies(&clustering);
        if (!grow_clusters(&clustering))
            return;
    }

    /* By the angle itself, all but the sharpest borders would be ignored. */
    for (uint32_t half_edge = 0; half_edge < 3 * dual->mesh->triangle_count; half_edge++) {
        const Proxy *own = proxy_of(&clustering, half_edge / 3);
        const Proxy *other = proxy_of(&clustering, sv_dual_neighbour(dual, half_edge));
        if (own >= other)
            continue;
        const double degrees = acos(CLAMP(sv_vec3_dot(own->normal, other->normal), -1, 1)) * 180 / G_PI;
        sv_dual_add_weight(dual, half_edge, scale * (float)(log(2 + degrees) / log(182)));
    }
}
