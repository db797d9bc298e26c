#include "solid/cutting/soup.h"

#include "base/large-array.h"

#include "solid/cutting/facets.h"

/* Half-edges are numbered in 32 bits, and the last few numbers are taken. */
#define MOST_FACES (UINT32_MAX / 4)

enum {
    BATCHES = 256
};

typedef struct {
    SvSolidJob *job;
    SvSoup *soup;
    SvBodyMesh *meshes;
    uint32_t *first_terms;
} Gathering;

static void mesh_bodies(SvBatch batch, gpointer data)
{
    const Gathering *self = data;
    const SvProblem *problem = self->soup->problem;
    for (size_t i = batch.first; i < batch.end; i++)
        self->meshes[i] = sv_body_mesh_new(problem, &problem->operands.items[i]);
}

/* Gives each body its places in the soup's arrays. */
static bool lay_out(const Gathering *self)
{
    SvSoup *soup = self->soup;
    size_t vertices = 0, faces = 0, terms = 0;
    for (size_t i = 0; i < soup->body_count; i++) {
        const SvMesh *mesh = self->meshes[i].mesh;
        soup->bodies[i] = (SvBody){(uint32_t)vertices, (uint32_t)mesh->vertex_count, (uint32_t)faces,
                                   (uint32_t)mesh->triangle_count, .level = 0};
        self->first_terms[i] = (uint32_t)terms;
        vertices += mesh->vertex_count;
        faces += mesh->triangle_count;
        terms += self->meshes[i].terms.count;
    }
    if (MAX(MAX(vertices, faces), terms) > MOST_FACES) {
        sv_solid_job_fail(self->job, SV_FLAW_TOO_LARGE, sv_vec3(0, 0, 0));
        return false;
    }
    soup->mesh = sv_mesh_new(vertices, faces);
    soup->mesh->vertex_count = vertices;
    soup->mesh->triangle_count = faces;
    soup->links = SV_NEW_LARGE(uint32_t, 3 * faces);
    soup->faces = SV_NEW_LARGE(SvFace, faces);
    soup->facets = SV_NEW_LARGE(SvFacet, faces);
    soup->terms = g_new(SvTerm, terms);
    return true;
}

/* Under a mirror corners 1 and 2 trade places, and so do the first and last half-edges. */
static void place_body(SvSoup *soup, const SvBodyMesh *own, uint32_t index, uint32_t first_term)
{
    const SvBody *body = &soup->bodies[index];
    const bool mirrored = sv_affine_determinant(&own->placement) < 0;
    for (uint32_t i = 0; i < body->vertex_count; i++)
        soup->mesh->vertices[body->first_vertex + i] =
            sv_affine_point(&own->placement, own->mesh->vertices[i]);
    for (size_t i = 0; i < own->terms.count; i++)
        soup->terms[first_term + i] = own->terms.items[i];

    const uint32_t *starts = own->starts.items;
    for (uint32_t i = 0; i < body->face_count; i++) {
        const uint32_t face = body->first_face + i;
        soup->faces[face] = (SvFace){index,
                                     first_term + (starts ? starts[i] : 0),
                                     starts ? starts[i + 1] - starts[i] : 1,
                                     own->sources.count > 0 ? own->sources.items[i] : own->only_source,
                                     SV_NO_INDEX,
                                     SV_NO_INDEX,
                                     SV_NO_INDEX};
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t link = own->links[3 * i + (mirrored ? 2 - k : k)];
            soup->links[3 * face + k] = 3 * body->first_face + (mirrored ? link + 2 - 2 * (link % 3) : link);
            soup->mesh->triangles[face].corner[k] =
                body->first_vertex + own->mesh->triangles[i].corner[mirrored ? (3 - k) % 3 : k];
        }
    }
}

static void place_bodies(SvBatch batch, gpointer data)
{
    const Gathering *self = data;
    for (size_t i = batch.first; i < batch.end; i++) {
        place_body(self->soup, &self->meshes[i], (uint32_t)i, self->first_terms[i]);
        sv_body_mesh_clear(&self->meshes[i]);
        sv_soup_find_facets(self->soup, self->job, &self->soup->bodies[i]);
    }
}

SvSoup *sv_soup_new(const SvProblem *problem, SvSolidJob *job)
{
    const size_t count = problem->operands.count, grain = count / BATCHES + 1;
    g_autoptr(SvSoup) soup = g_new(SvSoup, 1);
    *soup = (SvSoup){.problem = problem, .bodies = g_new(SvBody, count), .body_count = count};
    g_autofree SvBodyMesh *meshes = g_new0(SvBodyMesh, count);
    g_autofree uint32_t *first_terms = g_new(uint32_t, count);
    Gathering self = {job, soup, meshes, first_terms};
    if (sv_solid_job_run(job, count, grain, mesh_bodies, &self) && lay_out(&self) &&
        sv_solid_job_run(job, count, grain, place_bodies, &self))
        return g_steal_pointer(&soup);
    for (size_t i = 0; i < count; i++)
        sv_body_mesh_clear(&meshes[i]);
    return NULL;
}

void sv_soup_free(SvSoup *soup)
{
    g_clear_pointer(&soup->mesh, sv_mesh_unref);
    g_free(soup->links);
    g_free(soup->faces);
    g_free(soup->facets);
    g_free(soup->terms);
    g_free(soup->bodies);
    g_free(soup);
}
