#include "solid/knitting/dissolve.h"

#include <string.h>

/* How far an edge may move, as a share of the resolution. */
#define MOST_DRIFT 0.25

#define UNUSED UINT32_MAX
#define FIXED (UINT32_MAX - 1) /* it has more than two neighbours, or a whole triangle */

enum {
    BATCH_POLYGONS = 256
};

typedef struct {
    uint32_t given[2];   /* its neighbours */
    uint32_t current[2]; /* the nearest that stay, either way */
    float drift;
    bool goes;
} Joint;

typedef struct {
    SvPolyhedron *polyhedron;
    Joint *joints;
} Dissolving;

static void note_neighbour(Joint *joint, uint32_t neighbour)
{
    uint32_t *given = joint->given;
    if (given[0] == UNUSED)
        given[0] = neighbour;
    else if (given[0] != neighbour && given[1] != neighbour)
        given[1] = given[1] == UNUSED ? neighbour : FIXED;
}

static void find_joints(const Dissolving *self)
{
    const SvMesh *mesh = self->polyhedron->mesh;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        self->joints[i] = (Joint){.given = {UNUSED, UNUSED}};
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (int k = 0; k < 3; k++)
            self->joints[mesh->triangles[i].corner[k]].given[1] = FIXED;
    SV_ARRAY_EACH (polygon, &self->polyhedron->polygons)
        SV_ARRAY_EACH (edge, &polygon->edges) {
            note_neighbour(&self->joints[edge->from], edge->to);
            note_neighbour(&self->joints[edge->to], edge->from);
        }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        memcpy(self->joints[i].current, self->joints[i].given, sizeof self->joints->given);
}

/* One at a time, with the drift added up, so that a fine curve is not taken for a line. */
static bool choose_vertices(const Dissolving *self, double allowance)
{
    const SvMesh *mesh = self->polyhedron->mesh;
    bool any = false;
    for (uint32_t vertex = (uint32_t)mesh->vertex_count; vertex-- > 0;) {
        Joint *joint = &self->joints[vertex];
        const uint32_t *ends = joint->current;
        if (joint->given[1] >= FIXED || ends[0] == ends[1])
            continue;
        const SvVec3 start = mesh->vertices[ends[0]], way = sv_vec3_sub(mesh->vertices[ends[1]], start);
        const double drift =
            joint->drift + sv_vec3_length(sv_vec3_cross(way, sv_vec3_sub(mesh->vertices[vertex], start))) /
                               sv_vec3_length(way);
        if (!(drift <= allowance))
            continue;
        any = joint->goes = true;
        for (int i = 0; i < 2; i++) {
            Joint *end = &self->joints[ends[i]];
            end->current[end->current[0] != vertex] = ends[1 - i];
            end->drift = MAX(end->drift, (float)drift);
        }
    }
    return any;
}

static void skip_vertices(SvBatch batch, gpointer data)
{
    const Dissolving *self = data;
    for (size_t i = batch.first; i < batch.end; i++) {
        SvPolygon *polygon = &self->polyhedron->polygons.items[i];
        size_t kept = 0;
        SV_ARRAY_EACH (edge, &polygon->edges) {
            if (self->joints[edge->from].goes)
                continue;
            for (uint32_t last = edge->from; self->joints[edge->to].goes;) {
                const uint32_t *given = self->joints[edge->to].given, next = given[given[0] == last];
                last = edge->to;
                edge->to = next;
            }
            polygon->edges.items[kept++] = *edge;
        }
        if (kept == polygon->edges.count)
            continue;
        polygon->edges.count = kept;
        polygon->has_changed = true;
        sv_polygon_cancel(polygon);
    }
}

void sv_polyhedron_dissolve(SvPolyhedron *polyhedron, SvSolidJob *job)
{
    g_autofree Joint *joints = g_new(Joint, polyhedron->mesh->vertex_count);
    Dissolving self = {polyhedron, joints};
    find_joints(&self);
    if (choose_vertices(&self, MOST_DRIFT * job->resolution))
        sv_solid_job_run(job, polyhedron->polygons.count, BATCH_POLYGONS, skip_vertices, &self);
}
