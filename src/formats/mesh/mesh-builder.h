/* Collects the vertices and faces that a reader finds, and holds them to the limits. A `line` is for
 * messages, and is 0 in a binary file. */
#pragma once

#include "formats/load-report.h"
#include "formats/mesh/words.h"
#include "formats/rounding.h"
#include "geometry/mesh.h"

/* Larger coordinates would overflow a float when squared. */
#define SV_MAX_COORDINATE 1e18

/* The file that is being read. */
typedef struct {
    const char *path;
    const SvProgress *progress; /* may be NULL */
    SvLoadReport *report;       /* may be NULL */
} SvMeshSource;

/* Adds a warning that starts with the file's name. */
void sv_mesh_source_warn(const SvMeshSource *source, const char *format, ...) G_GNUC_PRINTF(2, 3);

typedef struct {
    const SvMeshSource *source;
    SvMesh *mesh;
    SvRounding rounding;
    int first_index; /* what the format calls its first vertex, for messages */

    SvRgba colour;          /* of the faces that end from now on; a reader sets it */
    GArray *vertex_colours; /* SvRgba, for the first so many vertices */
    bool has_byte_colours;  /* a printed channel has been above 1, so they run to 255 */

    /* Faces may come before their vertices, so polygons are cut, and indices checked, at the end. */
    GArray *polygons; /* uint32_t: a size, a colour, then so many corners */
    size_t face_start, polygon_triangles;
    size_t vertices_needed, neediest_line;
    size_t short_faces;
} SvMeshBuilder;

SvMeshBuilder sv_mesh_builder_init(const SvMeshSource *source);
void sv_mesh_builder_clear(SvMeshBuilder *builder);

/* Checks the counts in a header against the limits. */
bool sv_mesh_builder_check_counts(const SvMeshBuilder *builder, int64_t vertices, int64_t faces, size_t line,
                                  GError **error);

/* Reports `done` of `total` now and then, by `step`, which counts calls. False when cancelled. */
static inline bool sv_mesh_builder_pace(const SvMeshBuilder *builder, size_t step, size_t done, size_t total,
                                        GError **error)
{
    return step % 65536 != 0 ||
           sv_progress_update(builder->source->progress, (double)done / MAX(total, 1), error);
}

/* The caller tells `rounding` about the coordinates. */
bool sv_mesh_builder_add_vertex(SvMeshBuilder *builder, SvVec3 position, size_t line, GError **error);

/* Adds the line's next three numbers as a vertex. */
bool sv_mesh_builder_read_vertex(SvMeshBuilder *builder, SvWords *words, GError **error);

/* Colours the latest vertex. A triangle has the mean of its vertices' colours, unless they are the same all
 * over the mesh and it has its own. */
void sv_mesh_builder_colour_vertex(SvMeshBuilder *builder, SvRgba colour);

/* The rest of the line as red, green, blue and perhaps opacity, leaving out so many numbers before and after
 * them. SV_NO_RGBA when it is anything else. */
SvRgba sv_mesh_builder_read_colour(SvMeshBuilder *builder, SvWords *words, size_t before, size_t after);

/* From channels of 0 to 1. Programs that have no use for opacity leave it at 0, so that counts as 1. */
SvRgba sv_mesh_file_colour(const double channels[4]);

/* SV_NO_RGBA when one of the three is. */
SvRgba sv_rgba_mean(const SvRgba colours[3]);

/* A face is its corners, counted from 0, and then its end. One of fewer than three is left out. */
bool sv_mesh_builder_add_corner(SvMeshBuilder *builder, int64_t vertex, size_t line, GError **error);
void sv_mesh_builder_end_face(SvMeshBuilder *builder);
bool sv_mesh_builder_add_triangle(SvMeshBuilder *builder, const int64_t vertices[3], size_t line,
                                  GError **error);

/* The mesh, unrepaired. It may have no triangles. */
SvMesh *sv_mesh_builder_finish(SvMeshBuilder *builder, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SvMeshBuilder, sv_mesh_builder_clear)
