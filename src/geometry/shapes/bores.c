/* Both solids are made of columns of vertices, one for each side. A column runs from the mouth down, and is
 * zipped to the next by the vertices' places along the profile. In a thread those places wind about the axis,
 * so the zip follows its crests and roots. */
#include "geometry/shapes/bores.h"

typedef struct {
    double place; /* grows down the column */
    double radius, depth;
} Station;

typedef struct {
    SvMesh *mesh;
    GArray *places;                    /* double, for each vertex */
    uint32_t first[SV_BORE_SIDES + 1]; /* vertex of each column */
    int count;                         /* of the columns that are finished */
} Columns;

static Columns columns_new(void)
{
    return (Columns){sv_mesh_new(0, 0), .places = g_array_new(false, false, sizeof(double))};
}

static void add_station(const Columns *columns, Station station)
{
    const double angle = 360.0 * columns->count / SV_BORE_SIDES;
    sv_mesh_add_vertex(columns->mesh, sv_vec3(station.radius * sv_cos_degrees(angle),
                                              station.radius * sv_sin_degrees(angle), 0 - station.depth));
    g_array_append_val(columns->places, station.place);
}

static void end_column(Columns *columns)
{
    columns->first[++columns->count] = (uint32_t)columns->mesh->vertex_count;
}

/* The places of the next column are `lead` further on than they say. */
static void zip(const Columns *columns, int column, double lead, uint32_t mouth, uint32_t floor)
{
    const double *places = &g_array_index(columns->places, double, 0);
    const int next = (column + 1) % SV_BORE_SIDES;
    uint32_t left = columns->first[column], right = columns->first[next];
    const uint32_t last_left = columns->first[column + 1] - 1, last_right = columns->first[next + 1] - 1;
    sv_mesh_add_triangle(columns->mesh, mouth, left, right);
    while (left < last_left || right < last_right) {
        const bool leftward =
            right == last_right || (left < last_left && places[left + 1] < places[right + 1] + lead + 1e-6);
        sv_mesh_add_triangle(columns->mesh, right, left, leftward ? left + 1 : right + 1);
        left += leftward;
        right += !leftward;
    }
    sv_mesh_add_triangle(columns->mesh, floor, right, left);
}

/* One turn about the axis moves the places on by `lead`. */
static SvMesh *columns_finish(const Columns *columns, double depth, double lead)
{
    const uint32_t mouth = sv_mesh_add_vertex(columns->mesh, sv_vec3(0, 0, 0));
    const uint32_t floor = sv_mesh_add_vertex(columns->mesh, sv_vec3(0, 0, -depth));
    for (int column = 0; column < SV_BORE_SIDES; column++)
        zip(columns, column, column + 1 == SV_BORE_SIDES ? lead : 0, mouth, floor);
    g_array_unref(columns->places);
    return columns->mesh;
}

static void add_bore_column(Columns *columns, const SvBore *bore)
{
    const bool has_head = bore->head_radius > bore->radius && bore->head_depth > 0;
    const bool has_shank = !has_head || bore->depth > bore->head_depth * (1 + 1e-9);
    add_station(columns, (Station){0, has_head ? bore->head_radius : bore->radius, 0});
    if (has_head) {
        const double end = has_shank ? bore->head_depth : bore->depth;
        const double narrowing =
            bore->tapers ? (bore->head_radius - bore->radius) * end / bore->head_depth : 0;
        add_station(columns, (Station){1, bore->head_radius - narrowing, end});
        if (has_shank && !bore->tapers)
            add_station(columns, (Station){2, bore->radius, end});
    }
    if (has_shank)
        add_station(columns, (Station){3, bore->radius, bore->depth});
    end_column(columns);
}

SvMesh *sv_mesh_new_bore(const SvBore *bore)
{
    if (!(bore->depth > 0 && bore->radius > 0 && isfinite(bore->depth + bore->radius)))
        return sv_mesh_new(0, 0);
    Columns columns = columns_new();
    while (columns.count < SV_BORE_SIDES)
        add_bore_column(&columns, bore);
    return columns_finish(&columns, bore->depth, 0);
}

/* Places count pitches. In each, the profile has a crest of 1/8, a flank, a root of 1/4 and a flank. */
static double thread_corner(int64_t index)
{
    static const double corners[] = {0, 2.0 / 16, 7.0 / 16, 11.0 / 16};
    const int64_t turn = index / 4;
    return (double)turn + corners[index % 4];
}

/* How far the profile lies within the major radius, in pitches. Its flanks lean by 30 degrees. */
static double thread_sinking(double place)
{
    const double from_crest = fabs(remainder(place - 1.0 / 16, 1)) - 1.0 / 16;
    return sqrt(3) * CLAMP(from_crest, 0, 5.0 / 16);
}

static void add_thread_column(Columns *columns, double radius, double pitch, double depth)
{
    const double start = (double)columns->count / SV_BORE_SIDES, end = start + depth / pitch;
    const double shortest = 1e-3; /* a corner nearer to an end would make a sliver */
    add_station(columns, (Station){start, radius - pitch * thread_sinking(start), 0});
    for (int64_t i = 0; thread_corner(i) < end - shortest; i++) {
        const double place = thread_corner(i);
        if (place > start + shortest)
            add_station(columns,
                        (Station){place, radius - pitch * thread_sinking(place), (place - start) * pitch});
    }
    add_station(columns, (Station){end, radius - pitch * thread_sinking(end), depth});
    end_column(columns);
}

SvMesh *sv_mesh_new_thread(double radius, double pitch, double depth)
{
    if (!(depth > 0 && radius > pitch * thread_sinking(0.5) && isfinite(depth + radius)))
        return sv_mesh_new(0, 0);
    Columns columns = columns_new();
    while (columns.count < SV_BORE_SIDES)
        add_thread_column(&columns, radius, pitch, depth);
    return columns_finish(&columns, depth, 1);
}

double sv_thread_count_triangles(double pitch, double depth)
{
    return 2.0 * SV_BORE_SIDES * (4 * fmax(0, depth) / pitch + 3);
}
