/* Assembles binary glTF 2.0, with no extensions. Binary data goes to a stream as it is added, so that only
 * the JSON is held. Each function that adds an item returns its number in the file. */
#pragma once

#include "formats/mesh/mesh-writer.h"

#include <stdio.h>

typedef struct SvGlbBuilder SvGlbBuilder;

/* `binary` is borrowed, and keeps its own errors. */
SvGlbBuilder *sv_glb_builder_new(FILE *binary);
void sv_glb_builder_free(SvGlbBuilder *builder);

/* A primitive for each part, with normals that are smooth where the picture's are. Equal meshes, equal
 * geometry and equal materials are each stored once, and new meshes are numbered from 0. */
unsigned sv_glb_builder_add_mesh(SvGlbBuilder *builder, const SvMeshPart *parts, size_t count);

/* A node that shows a mesh, or hides it by a scale of zero. */
unsigned sv_glb_builder_add_node(SvGlbBuilder *builder, unsigned mesh, bool shown);

typedef struct {
    double time;
    bool shown;
} SvGlbSwitch;

/* Adds a channel to the one animation, which shows and hides a node. The times rise. */
void sv_glb_builder_animate(SvGlbBuilder *builder, unsigned node, const SvGlbSwitch *switches, size_t count);

/* False once the binary data is past what the format can hold, which is 4 GiB. */
bool sv_glb_builder_fits(const SvGlbBuilder *builder);

/* Writes the file, given what went to the binary stream. The nodes are children of one that turns millimetres
 * about `origin` into glTF's metres, with Y up. Returns false, and writes nothing, when it is too large. */
bool sv_glb_builder_write(const SvGlbBuilder *builder, SvVec3 origin, const void *binary, FILE *stream);

/* The same as a .gltf, which is the JSON alone, with the binary data in it as base64. */
void sv_glb_builder_write_text(const SvGlbBuilder *builder, SvVec3 origin, const void *binary, FILE *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvGlbBuilder, sv_glb_builder_free)
