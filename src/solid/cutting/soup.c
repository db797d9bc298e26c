#include "solid/cutting/soup.h"

#include "base/large-array.h"
#include "base/sort.h"
#include "geometry/repair/repair.h"
#include "geometry/repair/weld.h"
#include "scene/leaf-crossings.h"
#include "solid/cutting/facets.h"

/* Half-edges are numbered in 32 bits, and the last few numbers are taken. */
#define MOST_FACES (UINT32_MAX / 4)

/* Every face has at least this tolerance, in resolutions: two faces whose edges are joined must be flush. */
#define LEAST_TOLERANCE 0.6

enum {
    BATCHES = 256
};

/* A body in its own space and numbers. */
typedef struct {
    uint32_t first_leaf, leaf_count;
    SvAffine placement;
    SvMesh *mesh;
    uint32_t *links;
    SV_ARRAY(SvTerm) terms;
    SvIndices starts; /* of each face's terms, and their end. Empty when all the faces have the only term */
    uint32_t first_term;
} Draft;

typedef struct {
    SvSolidJob *job;
    const SvScene *scene;
    SvSoup *soup;
    SV_ARRAY(Draft) drafts;
} Gathering;

/* A triangle with its corners in rising order, and one of its terms. */
typedef struct {
    SvTriangle triangle;
    SvTerm term;
} Entry;

typedef SV_ARRAY(Entry) Entries;

static SvMesh *copy_surface(const SvSurface *surface)
{
    const SvMesh view = {.vertices = surface->vertices,
                         .triangles = surface->triangles,
                         .vertex_count = surface->vertex_count,
                         .triangle_count = surface->triangle_count,
                         .error = surface->error};
    return sv_mesh_copy(&view);
}

static bool has_twin_faces(const SvMesh *mesh, const uint32_t *links)
{
    for (uint32_t edge = 0; edge < 3 * mesh->triangle_count; edge += 3)
        for (uint32_t other = links[edge]; other != edge; other = links[other])
            if (sv_half_edge_apex(mesh, other) == sv_half_edge_apex(mesh, edge))
                return true;
    return false;
}

static Entry make_entry(SvTriangle triangle, uint32_t leaf)
{
    Entry entry = {triangle, {leaf, 1}};
    uint32_t *corner = entry.triangle.corner;
    for (int step = 0; step < 3; step++) {
        const int i = step % 2;
        const uint32_t low = MIN(corner[i], corner[i + 1]), high = MAX(corner[i], corner[i + 1]);
        entry.term.change *= corner[i] == low ? 1 : -1;
        corner[i] = low;
        corner[i + 1] = high;
    }
    if (corner[0] == corner[1] || corner[1] == corner[2])
        entry.term.change = 0;
    return entry;
}

static int compare_triangles(const SvTriangle *a, const SvTriangle *b)
{
    for (int i = 0; i < 3; i++)
        if (a->corner[i] != b->corner[i])
            return a->corner[i] < b->corner[i] ? -1 : 1;
    return 0;
}

static int compare_entries(gconstpointer first, gconstpointer second)
{
    const Entry *a = first, *b = second;
    const int order = compare_triangles(&a->triangle, &b->triangle);
    return order ? order : (a->term.leaf > b->term.leaf) - (a->term.leaf < b->term.leaf);
}

/* Adds the face that these equal triangles make, unless they cancel. It faces the way of its first term. */
static void add_merged_face(Draft *draft, const Entry *entries, size_t count)
{
    const size_t start = draft->terms.count;
    int32_t way = 0;
    for (size_t i = 0; i < count;) {
        SvTerm sum = {entries[i].term.leaf, 0};
        for (; i < count && entries[i].term.leaf == sum.leaf; i++)
            sum.change += entries[i].term.change;
        if (sum.change == 0)
            continue;
        way = way ? way : sum.change > 0 ? 1 : -1;
        SV_ARRAY_ADD(&draft->terms, (SvTerm){sum.leaf, way * sum.change});
    }
    if (way == 0)
        return;
    const uint32_t *corner = entries->triangle.corner;
    sv_mesh_add_triangle(draft->mesh, corner[0], corner[way > 0 ? 1 : 2], corner[way > 0 ? 2 : 1]);
    SV_ARRAY_ADD(&draft->starts, (uint32_t)start);
}

/* The draft's mesh holds its leaves' triangles up to each of `ends`; a leaf with none repeats the one before.
 */
static void merge_faces(Draft *draft, const size_t *ends)
{
    Entries entries = {0};
    for (size_t i = 0, first = 0, end = 0; i < draft->leaf_count; i++) {
        first = ends[i] > end ? end : first;
        end = ends[i];
        for (size_t face = first; face < end; face++)
            SV_ARRAY_ADD(&entries, make_entry(draft->mesh->triangles[face], draft->first_leaf + (uint32_t)i));
    }
    sv_sort(entries.items, entries.count, sizeof(Entry), compare_entries);

    draft->mesh->triangle_count = 0;
    for (size_t first = 0, end = 0; first < entries.count; first = end) {
        while (end < entries.count &&
               compare_triangles(&entries.items[first].triangle, &entries.items[end].triangle) == 0)
            end++;
        add_merged_face(draft, &entries.items[first], end - first);
    }
    SV_ARRAY_ADD(&draft->starts, (uint32_t)draft->terms.count);
    g_free(entries.items);
    g_free(draft->links);
    draft->links = sv_mesh_link_half_edges(draft->mesh);
}

/* A copy in which equal vertices are one. Winding numbers need it closed, as a reader would have left it. */
static SvMesh *close_surface(const SvSurface *surface, uint32_t **links)
{
    SvMesh *mesh = copy_surface(surface);
    sv_mesh_weld_equal(mesh, NULL);
    sv_mesh_drop_collapsed(mesh);
    g_free(*links);
    *links = sv_mesh_link_half_edges(mesh);
    if (!sv_mesh_is_closed(mesh, *links)) {
        sv_mesh_repair(mesh);
        g_free(*links);
        *links = sv_mesh_link_half_edges(mesh);
    }
    return mesh;
}

static void draft_leaves(Draft *draft, const SvLeaf *leaves)
{
    g_autofree size_t *ends = g_new(size_t, draft->leaf_count);
    draft->mesh = close_surface(leaves->surface, &draft->links);
    ends[0] = draft->mesh->triangle_count;
    if (draft->leaf_count == 1 && !has_twin_faces(draft->mesh, draft->links)) {
        SV_ARRAY_ADD(&draft->terms, (SvTerm){draft->first_leaf, 1});
        return;
    }
    for (uint32_t i = 1; i < draft->leaf_count; i++) {
        if (!leaves[i].repeat) {
            g_autoptr(SvMesh) piece = close_surface(leaves[i].surface, &draft->links);
            sv_mesh_append(draft->mesh, piece);
        }
        ends[i] = draft->mesh->triangle_count;
    }
    sv_mesh_weld_equal(draft->mesh, NULL);
    merge_faces(draft, ends);
}

static void draft_bodies(SvBatch batch, gpointer data)
{
    const Gathering *self = data;
    for (Draft *draft = self->drafts.items + batch.first; draft != self->drafts.items + batch.end; draft++)
        if (!draft->mesh)
            draft_leaves(draft, &self->scene->leaves[draft->first_leaf]);
}

static bool continues_history(const SvLeaf *leaf)
{
    return leaf->deformed && leaf[-1].deformed && leaf->source == leaf[-1].source &&
           sv_affine_equal(&leaf->to_world, &leaf[-1].to_world);
}

/* A leaf with no bounds cannot matter, and without its faces it is out everywhere. */
static void list_leaves(Gathering *self, SvVec3 origin)
{
    const SvScene *scene = self->scene;
    for (uint32_t first = 0, end; first < scene->leaf_count; first = end) {
        bool matters = false;
        for (end = first; end == first || (end < scene->leaf_count && continues_history(&scene->leaves[end]));
             end++)
            matters |= !sv_bounds_is_empty(scene->nodes[scene->leaves[end].node].bounds);
        Draft draft = {
            .first_leaf = first, .leaf_count = end - first, .placement = scene->leaves[first].to_world};
        for (int axis = 0; axis < 3; axis++)
            draft.placement.m[axis][3] -= origin.at[axis];
        if (matters)
            SV_ARRAY_ADD(&self->drafts, draft);
    }
}

/* What lies beyond a section is a tetrahedron, of which only the base comes near the solid. */
static void add_section(Gathering *self, SvPlane plane)
{
    const SvVec3 centre = sv_bounds_centre(self->job->bounds);
    const double size = sv_bounds_diagonal(self->job->bounds);
    plane.offset += sv_plane_height(plane, centre) - CLAMP(sv_plane_height(plane, centre), -size, size);
    const SvVec3 foot = sv_plane_nearest(plane, centre);
    const SvVec3 across = sv_vec3_perpendicular(plane.normal), up = sv_vec3_cross(plane.normal, across);

    Draft draft = {
        .first_leaf = self->soup->leaf_count++, .placement = sv_affine_identity(), .mesh = sv_mesh_new(4, 4)};
    static const SvVec2 base[] = {{-3, -2}, {3, -2}, {0, 4}};
    for (uint32_t i = 0; i < 3; i++) {
        sv_mesh_add_vertex(draft.mesh, sv_vec3_add_scaled(sv_vec3_add_scaled(foot, across, base[i].x * size),
                                                          up, base[i].y * size));
        sv_mesh_add_triangle(draft.mesh, i, (i + 1) % 3, 3);
    }
    sv_mesh_add_vertex(draft.mesh, sv_vec3_add_scaled(foot, plane.normal, 4 * size));
    sv_mesh_add_triangle(draft.mesh, 2, 1, 0);
    draft.links = sv_mesh_link_half_edges(draft.mesh);
    SV_ARRAY_ADD(&draft.terms, (SvTerm){draft.first_leaf, 1});
    SV_ARRAY_ADD(&self->drafts, draft);
}

static void list_sections(Gathering *self, const SvSections *sections, SvVec3 origin)
{
    for (int i = 0; sections && i < sections->count; i++) {
        const SvSection *section = &sections->planes[i];
        const double length = sv_vec3_length(section->normal);
        if (!section->disabled && length > 0)
            add_section(self, (SvPlane){sv_vec3_unit(section->normal),
                                        (section->offset - sv_vec3_dot(section->normal, origin)) / length});
    }
}

/* Gives each body its places in the soup's arrays. */
static bool lay_out(Gathering *self)
{
    SvSoup *soup = self->soup;
    soup->bodies = g_new(SvBody, self->drafts.count);
    size_t vertices = 0, faces = 0, terms = 0;
    SV_ARRAY_EACH (draft, &self->drafts) {
        SvBody *body = &soup->bodies[soup->body_count++];
        *body = (SvBody){(uint32_t)vertices,
                         (uint32_t)draft->mesh->vertex_count,
                         (uint32_t)faces,
                         (uint32_t)draft->mesh->triangle_count,
                         .tolerance = LEAST_TOLERANCE * self->job->resolution,
                         .is_convex = true};
        if (draft->leaf_count > 0) {
            const SvLeaf *leaf = &self->scene->leaves[draft->first_leaf];
            body->error = leaf->error;
            body->tolerance = MAX(body->tolerance, sv_leaf_rounded_tolerance(leaf));
            body->is_convex = !draft->starts.items && leaf->surface->polytope && self->job->attempt == 0;
        }
        draft->first_term = (uint32_t)terms;
        vertices += body->vertex_count;
        faces += body->face_count;
        terms += draft->terms.count;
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
static void place_body(SvSoup *soup, const Draft *draft, uint32_t index)
{
    const SvBody *body = &soup->bodies[index];
    const bool mirrored = sv_affine_determinant(&draft->placement) < 0;
    for (uint32_t i = 0; i < body->vertex_count; i++)
        soup->mesh->vertices[body->first_vertex + i] =
            sv_affine_point(&draft->placement, draft->mesh->vertices[i]);
    for (size_t i = 0; i < draft->terms.count; i++)
        soup->terms[draft->first_term + i] = draft->terms.items[i];

    const uint32_t *starts = draft->starts.items;
    for (uint32_t i = 0; i < body->face_count; i++) {
        const uint32_t face = body->first_face + i;
        soup->faces[face] = (SvFace){index,
                                     draft->first_term + (starts ? starts[i] : 0),
                                     starts ? starts[i + 1] - starts[i] : 1,
                                     SV_NO_INDEX,
                                     SV_NO_INDEX,
                                     SV_NO_INDEX};
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t link = draft->links[3 * i + (mirrored ? 2 - k : k)];
            soup->links[3 * face + k] = 3 * body->first_face + (mirrored ? link + 2 - 2 * (link % 3) : link);
            soup->mesh->triangles[face].corner[k] =
                body->first_vertex + draft->mesh->triangles[i].corner[mirrored ? (3 - k) % 3 : k];
        }
    }
}

static void place_bodies(SvBatch batch, gpointer data)
{
    const Gathering *self = data;
    for (size_t i = batch.first; i < batch.end; i++) {
        place_body(self->soup, &self->drafts.items[i], (uint32_t)i);
        sv_soup_find_facets(self->soup, self->job, &self->soup->bodies[i]);
    }
}

SvSoup *sv_soup_new(SvSolidJob *job, const SvScene *scene, const SvSections *sections, SvVec3 origin)
{
    g_autoptr(SvSoup) soup = g_new0(SvSoup, 1);
    soup->first_section = soup->leaf_count = (uint32_t)scene->leaf_count;
    Gathering self = {.job = job, .scene = scene, .soup = soup};
    list_leaves(&self, origin);
    list_sections(&self, sections, origin);
    soup->formula =
        sv_formula_new(scene, soup->leaf_count - soup->first_section, sections && sections->cutaway);

    const size_t count = self.drafts.count, grain = count / BATCHES + 1;
    const bool done = sv_solid_job_run(job, count, grain, draft_bodies, &self) && lay_out(&self) &&
                      sv_solid_job_run(job, count, grain, place_bodies, &self);
    SV_ARRAY_EACH (draft, &self.drafts) {
        g_clear_pointer(&draft->mesh, sv_mesh_unref);
        g_free(draft->links);
        g_free(draft->terms.items);
        g_free(draft->starts.items);
    }
    g_free(self.drafts.items);
    return done ? g_steal_pointer(&soup) : NULL;
}

void sv_soup_free(SvSoup *soup)
{
    g_clear_pointer(&soup->mesh, sv_mesh_unref);
    g_free(soup->links);
    g_free(soup->faces);
    g_free(soup->facets);
    g_free(soup->terms);
    g_free(soup->bodies);
    g_free(soup->formula.gates);
    g_free(soup);
}
