/* A sheet grows from its largest facet, through facets that are near each other and about parallel, and takes
 * in those that lie within their tolerance of that first plane. So no chain of near misses can bend it. */
#include "solid/cutting/flush.h"

#include "base/large-array.h"
#include "base/sort.h"
#include "solid/box-tree.h"
#include "solid/separation.h"

enum {
    BATCH_FACES = 8192,
    BATCH_NODES = 512,
    MANY_LINKS = 256, /* for one node of the tree */
};

/* Two facets, by their places in Finder.facets. */
typedef struct {
    uint32_t one, other;
} Link;

typedef SV_ARRAY(Link) Links;

/* Heights above a plane. */
typedef struct {
    double low, high;
} Span;

typedef struct {
    uint32_t sheet; /* the member that it was taken in by, or SV_NO_INDEX */
    uint32_t tried; /* the last one that looked at it */
    Span span;      /* above that one's plane, with its own tolerance */
} Member;

typedef struct {
    SvSoup *soup;
    SvSolidJob *job;
    double most_tolerance;
    SvIndices facets;
    SvBox *boxes;
    SvBoxTree tree;
    Links *batches;

    uint32_t *starts, *neighbours; /* the links, from both ends */
    Member *members;
    SvIndices sheet; /* the one that is growing */
} Finder;

typedef struct {
    const Finder *finder;
    Links *links;
} Visit;

typedef struct {
    float area;
    uint32_t index;
} Seed;

static Span span_above(const SvSoup *soup, uint32_t facet, SvPlane plane)
{
    Span span = {INFINITY, -INFINITY};
    for (uint32_t face = facet; face != SV_NO_INDEX; face = soup->faces[face].next)
        for (int k = 0; k < 3; k++) {
            const double height =
                sv_plane_height(plane, soup->mesh->vertices[soup->mesh->triangles[face].corner[k]]);
            span = (Span){MIN(span.low, height), MAX(span.high, height)};
        }
    return span;
}

static bool is_within(Span span, double distance)
{
    return span.low >= -distance && span.high <= distance;
}

/* The fourth coordinate is the plane's distance from a fixed point. Nearby facets that are not coplanar
 * seldom agree in it, so they are never paired. */
static SvBox bound_facet(const Finder *self, uint32_t facet)
{
    const SvSoup *soup = self->soup;
    const SvVec3 centre = sv_bounds_centre(self->job->bounds);
    const double size = sv_bounds_diagonal(self->job->bounds), tolerance = soup->facets[facet].tolerance;
    SvBounds bounds = sv_bounds_empty();
    for (uint32_t face = facet; face != SV_NO_INDEX; face = soup->faces[face].next)
        for (int k = 0; k < 3; k++)
            bounds = sv_bounds_add(bounds, soup->mesh->vertices[soup->mesh->triangles[face].corner[k]]);
    SvBox box = sv_box_unite(sv_box_around(sv_vec3_sub(bounds.min, centre), 2 * tolerance),
                             sv_box_around(sv_vec3_sub(bounds.max, centre), 2 * tolerance));

    const SvVec3 landmark = sv_vec3_add_scaled(centre, sv_vec3(0.4127, -0.2963, 0.3571), size);
    const double distance = fabs(sv_plane_height(soup->facets[facet].plane, landmark));
    const double doubt = (tolerance + self->most_tolerance) * (1 + 3 * size / soup->facets[facet].width);
    box.min[3] = (float)(distance - doubt);
    box.max[3] = (float)(distance + doubt);
    return box;
}

static void bound_facets(SvBatch batch, gpointer data)
{
    const Finder *self = data;
    for (size_t i = batch.first; i < batch.end; i++)
        self->boxes[i] = bound_facet(self, self->facets.items[i]);
}

static void consider_pair(uint32_t one, uint32_t other, gpointer data)
{
    const Visit *visit = data;
    const SvSoup *soup = visit->finder->soup;
    uint32_t large = visit->finder->facets.items[one], small = visit->finder->facets.items[other];
    if (soup->faces[large].body == soup->faces[small].body && soup->bodies[soup->faces[large].body].is_simple)
        return;
    if (soup->facets[large].area < soup->facets[small].area) {
        const uint32_t swapped = large;
        large = small;
        small = swapped;
    }

    /* This only spares work. Facets that are not flush must be linked too, if one sheet could reach both. */
    const double reach =
        2 * (soup->facets[large].tolerance + soup->facets[small].tolerance + visit->finder->most_tolerance);
    for (int k = 0; k < 3; k++)
        if (fabs(sv_plane_height(soup->facets[large].plane,
                                 soup->mesh->vertices[soup->mesh->triangles[small].corner[k]])) > reach)
            return;
    SV_ARRAY_ADD(visit->links, (Link){one, other});
}

static void find_links(SvBatch batch, gpointer data)
{
    const Finder *self = data;
    Links *links = &self->batches[batch.number];
    for (size_t node = batch.first; node < batch.end; node++) {
        const size_t before = links->count;
        sv_box_tree_visit_pairs(&self->tree, node, node + 1,
                                (SvPairVisitor){consider_pair, NULL, &(Visit){self, links}});
        if (links->count - before > MANY_LINKS && !sv_solid_job_waste(self->job, links->count - before))
            return;
    }
}

static void index_links(Finder *self, size_t batch_count)
{
    self->starts = g_new0(uint32_t, self->facets.count + 2);
    for (size_t i = 0; i < batch_count; i++)
        SV_ARRAY_EACH (link, &self->batches[i]) {
            self->starts[link->one + 2]++;
            self->starts[link->other + 2]++;
        }
    for (size_t i = 0; i < self->facets.count; i++)
        self->starts[i + 2] += self->starts[i + 1];
    self->neighbours = g_new(uint32_t, self->starts[self->facets.count + 1] + 1);
    for (size_t i = 0; i < batch_count; i++)
        SV_ARRAY_EACH (link, &self->batches[i]) {
            self->neighbours[self->starts[link->one + 1]++] = link->other;
            self->neighbours[self->starts[link->other + 1]++] = link->one;
        }
}

/* Whether two facets lie on each other, rather than side by side on one surface. */
static bool are_layered(const Finder *self, uint32_t one, uint32_t other)
{
    const SvSoup *soup = self->soup;
    const uint32_t a = self->facets.items[one], b = self->facets.items[other];
    return soup->faces[a].component != soup->faces[b].component ||
           sv_vec3_dot(soup->facets[a].plane.normal, soup->facets[b].plane.normal) < 0;
}

/* A facet with a wide tolerance may be flush with both sides of a thin wall, which must not make them one. */
static bool would_close_gap(const Finder *self, uint32_t index, uint32_t seed)
{
    const Span span = self->members[index].span;
    for (uint32_t i = self->starts[index]; i < self->starts[index + 1]; i++) {
        const Member *member = &self->members[self->neighbours[i]];
        if (member->sheet == seed && (member->span.low > span.high || member->span.high < span.low))
            return true;
    }
    return false;
}

static bool try_member(const Finder *self, uint32_t index, uint32_t seed, bool is_flush)
{
    const uint32_t facet = self->facets.items[index], first = self->facets.items[seed];
    const double own = self->soup->facets[facet].tolerance;
    const Span span = span_above(self->soup, facet, self->soup->facets[first].plane);
    self->members[index].tried = seed;
    self->members[index].span = (Span){span.low - own, span.high + own};
    const double allowed = is_flush ? own + self->soup->facets[first].tolerance : self->job->rounding / 2;
    if (index != seed && (!is_within(span, allowed) || would_close_gap(self, index, seed)))
        return false;
    self->members[index].sheet = seed;
    return true;
}

/* Returns whether it found layers. */
static bool grow_sheet(Finder *self, uint32_t seed, bool is_flush)
{
    bool has_layers = false;
    self->sheet.count = 0;
    try_member(self, seed, seed, is_flush);
    SV_ARRAY_ADD(&self->sheet, seed);
    for (size_t done = 0; done < self->sheet.count; done++) {
        const uint32_t index = self->sheet.items[done];
        for (uint32_t i = self->starts[index]; i < self->starts[index + 1]; i++) {
            const uint32_t other = self->neighbours[i];
            const Member *member = &self->members[other];
            if (member->sheet == SV_NO_INDEX && member->tried != seed &&
                try_member(self, other, seed, is_flush))
                SV_ARRAY_ADD(&self->sheet, other);
            has_layers = has_layers || (member->sheet == seed && are_layered(self, index, other));
        }
    }
    return has_layers;
}

/* The surest facet's, and among equals the earliest body's, so that all the planes at a vertex tend to come
 * from one body, and still meet in a point. The first facet's will always do. */
static SvPlane choose_plane(const Finder *self)
{
    const SvSoup *soup = self->soup;
    const uint32_t first = self->facets.items[self->sheet.items[0]];
    uint32_t best = first;
    SV_ARRAY_EACH (index, &self->sheet) {
        const uint32_t facet = self->facets.items[*index];
        const double ratio = soup->facets[facet].tolerance / soup->facets[best].tolerance;
        if (ratio < 0.25 || (ratio <= 4 && soup->faces[facet].body < soup->faces[best].body))
            best = facet;
    }
    SV_ARRAY_EACH (index, &self->sheet) {
        const uint32_t facet = self->facets.items[*index];
        if (best != first && !is_within(span_above(soup, facet, soup->facets[best].plane),
                                        soup->facets[facet].tolerance + soup->facets[best].tolerance))
            best = first;
    }
    return soup->facets[best].plane;
}

static void settle_sheet(const Finder *self, bool is_flush)
{
    const SvPlane plane = is_flush ? choose_plane(self) : (SvPlane){.offset = 0};
    const SvPlane reversed = {sv_vec3_scale(plane.normal, -1), -plane.offset};
    SV_ARRAY_EACH (index, &self->sheet) {
        SvFacet *facet = &self->soup->facets[self->facets.items[*index]];
        facet->sheet = self->facets.items[self->sheet.items[0]];
        facet->is_flush = is_flush;
        if (is_flush)
            facet->plane = sv_vec3_dot(facet->plane.normal, plane.normal) < 0 ? reversed : plane;
    }
}

static int compare_seeds(gconstpointer first, gconstpointer second)
{
    const Seed *a = first, *b = second;
    return a->area != b->area ? (a->area < b->area) - (a->area > b->area)
                              : (a->index > b->index) - (a->index < b->index);
}

static bool has_layered_link(const Finder *self, uint32_t index)
{
    for (uint32_t i = self->starts[index]; i < self->starts[index + 1]; i++)
        if (self->members[self->neighbours[i]].sheet == SV_NO_INDEX &&
            are_layered(self, index, self->neighbours[i]))
            return true;
    return false;
}

static void grow_sheets(Finder *self)
{
    SV_ARRAY(Seed) seeds = {0};
    self->members = g_new(Member, self->facets.count);
    for (uint32_t i = 0; i < self->facets.count; i++)
        if (self->starts[i] < self->starts[i + 1]) {
            self->members[i] = (Member){.sheet = SV_NO_INDEX, .tried = SV_NO_INDEX};
            SV_ARRAY_ADD(&seeds, (Seed){self->soup->facets[self->facets.items[i]].area, i});
        }
    sv_sort(seeds.items, seeds.count, sizeof(Seed), compare_seeds);

    SV_ARRAY_EACH (seed, &seeds) {
        if (self->members[seed->index].sheet != SV_NO_INDEX || !has_layered_link(self, seed->index))
            continue;
        if (grow_sheet(self, seed->index, true)) {
            settle_sheet(self, true);
            continue;
        }
        SV_ARRAY_EACH (index, &self->sheet)
            self->members[*index].sheet = self->members[*index].tried = SV_NO_INDEX;
    }
    SV_ARRAY_EACH (seed, &seeds)
        if (self->members[seed->index].sheet == SV_NO_INDEX) {
            grow_sheet(self, seed->index, false);
            settle_sheet(self, false);
        }
    g_free(seeds.items);
}

/* The facets are in the order of their bodies. */
static void find_levels(const Finder *self)
{
    SvSoup *soup = self->soup;
    for (uint32_t index = 0; index < self->facets.count; index++) {
        SvBody *body = &soup->bodies[soup->faces[self->facets.items[index]].body];
        for (uint32_t i = self->starts[index]; i < self->starts[index + 1]; i++) {
            const SvBody *other = &soup->bodies[soup->faces[self->facets.items[self->neighbours[i]]].body];
            if (other < body)
                body->level = MAX(body->level, other->level + 1);
        }
        soup->top_level = MAX(soup->top_level, body->level);
    }
}

bool sv_soup_find_sheets(SvSoup *soup, SvSolidJob *job)
{
    Finder self = {.soup = soup, .job = job};
    for (uint32_t face = 0; face < soup->mesh->triangle_count; face++)
        if (soup->faces[face].facet == face && soup->facets[face].width >= job->resolution) {
            self.most_tolerance = MAX(self.most_tolerance, soup->facets[face].tolerance);
            SV_ARRAY_ADD(&self.facets, face);
        }

    self.boxes = SV_NEW_LARGE(SvBox, self.facets.count);
    if (sv_solid_job_run(job, self.facets.count, BATCH_FACES, bound_facets, &self))
        self.tree = sv_box_tree_build(self.boxes, self.facets.count);
    const size_t batch_count = sv_batch_count(self.tree.nodes.count, BATCH_NODES);
    self.batches = g_new0(Links, batch_count);
    if (sv_solid_job_run(job, self.tree.nodes.count, BATCH_NODES, find_links, &self)) {
        index_links(&self, batch_count);
        grow_sheets(&self);
        find_levels(&self);
    }

    for (size_t i = 0; i < batch_count; i++)
        g_free(self.batches[i].items);
    g_free(self.batches);
    sv_box_tree_clear(&self.tree);
    g_free(self.boxes);
    g_free(self.facets.items);
    g_free(self.starts);
    g_free(self.neighbours);
    g_free(self.members);
    g_free(self.sheet.items);
    return sv_solid_job_is_sound(job);
}
