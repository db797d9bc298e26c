/* What formats/mesh/mesh-file.c needs of each mesh format that is read. */
#pragma once

#include "formats/mesh/mesh-builder.h"
#include "model/node.h"

typedef struct SvMeshReader {
    /* One of these gives the contents as the file has them, with no repair. */
    SvMesh *(*parse_mesh)(GBytes *bytes, const SvMeshSource *source, GError **error);
    SvNode *(*parse_tree)(GBytes *bytes, const SvMeshSource *source, GError **error);

    bool is_soup; /* each triangle has vertices of its own, so welding is no repair to speak of */

    /* The rest refuse a file that is past a limit before it is read into memory, and may be left out. */
    bool declares_counts; /* parse_mesh() finds that out from the start of the file */
    bool (*check_start)(GBytes *start, size_t file_size, const SvMeshSource *source, GError **error);

    /* For a text that declares no counts: the words that start its lines, and the fewest bytes that either
     * takes. */
    const char *face_keyword, *vertex_keyword;
    size_t shortest_record;
} SvMeshReader;

extern const SvMeshReader sv_stl_reader, sv_3mf_reader, sv_obj_reader, sv_ply_reader, sv_off_reader,
    sv_gltf_reader;
