#include "formats/mesh/gltf/glb-animation.h"

#include "base/atomic-file.h"
#include "formats/mesh/gltf/glb-builder.h"
#include "formats/text.h"

#include <errno.h>

/* In frames. A frame comes in this much early, so that no rounding of its own time shows the one before. */
#define LEAD (1.0 / 16)

#define NO_MESH G_MAXUINT

struct SvGlbAnimation {
    char *path;
    double fps;
    SvAtomicFile *spool; /* holds the binary data, which the JSON must precede. It is never committed */
    SvGlbBuilder *builder;
    SvVec3 origin;
    GPtrArray *switches;   /* for each mesh, a GArray of SvGlbSwitch */
    unsigned shown, still; /* the mesh of the latest frame, and of the latest that had one */
    int frame_count;
};

SvGlbAnimation *sv_glb_animation_new(const char *path, double fps, GError **error)
{
    SvAtomicFile *spool = sv_atomic_file_new(path, error);
    if (!spool)
        return NULL;
    SvGlbAnimation *animation = g_new(SvGlbAnimation, 1);
    *animation = (SvGlbAnimation){
        .path = g_strdup(path),
        .fps = fps,
        .spool = spool,
        .builder = sv_glb_builder_new(sv_atomic_file_stream(spool)),
        .switches = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        .shown = NO_MESH,
    };
    return animation;
}

void sv_glb_animation_free(SvGlbAnimation *animation)
{
    g_ptr_array_unref(animation->switches);
    sv_glb_builder_free(animation->builder);
    sv_atomic_file_free(animation->spool);
    g_free(animation->path);
    g_free(animation);
}

static void add_switch(const SvGlbAnimation *animation, unsigned mesh, double frame, bool shown)
{
    g_array_append_vals(animation->switches->pdata[mesh], &(SvGlbSwitch){frame / animation->fps, shown}, 1);
}

/* The old state is repeated just before, for the importers that interpolate whatever the file says. */
static void flip(const SvGlbAnimation *animation, unsigned mesh, bool shown)
{
    if (mesh == NO_MESH || animation->frame_count == 0)
        return;
    add_switch(animation, mesh, animation->frame_count - 2 * LEAD, !shown);
    add_switch(animation, mesh, animation->frame_count - LEAD, shown);
}

static bool fail_as_too_large(const SvGlbAnimation *animation, GError **error)
{
    return sv_file_error(error, SV_ERROR_LIMIT, animation->path, 0, "%s",
                         _("a .glb holds at most 4 GiB; use fewer frames, or let the meshes be simplified"));
}

static bool check_spool(const SvGlbAnimation *animation, GError **error)
{
    FILE *spool = sv_atomic_file_stream(animation->spool);
    if (fflush(spool) != 0 || ferror(spool))
        return sv_file_error(error, SV_ERROR_FAILED, animation->path, 0, "%s", g_strerror(errno));
    return sv_glb_builder_fits(animation->builder) || fail_as_too_large(animation, error);
}

bool sv_glb_animation_add_frame(SvGlbAnimation *animation, const SvMeshObject *object, GError **error)
{
    unsigned mesh = NO_MESH;
    if (object->part_count > 0) {
        mesh = animation->still =
            sv_glb_builder_add_mesh(animation->builder, object->parts, object->part_count);
        animation->origin = object->origin;
    }
    if (mesh == animation->switches->len) {
        g_ptr_array_add(animation->switches, g_array_new(FALSE, FALSE, sizeof(SvGlbSwitch)));
        add_switch(animation, mesh, 0, animation->frame_count == 0);
    }
    if (mesh != animation->shown) {
        flip(animation, animation->shown, false);
        flip(animation, mesh, true);
    }
    animation->shown = mesh;
    animation->frame_count++;
    return check_spool(animation, error);
}

bool sv_glb_animation_commit(SvGlbAnimation *animation, GError **error)
{
    for (unsigned mesh = 0; mesh < animation->switches->len; mesh++) {
        const GArray *switches = animation->switches->pdata[mesh];
        add_switch(animation, mesh, animation->frame_count, mesh == animation->shown);
        sv_glb_builder_animate(animation->builder,
                               sv_glb_builder_add_node(animation->builder, mesh, mesh == animation->still),
                               (const SvGlbSwitch *)switches->data, switches->len);
    }
    if (!check_spool(animation, error))
        return false;
    g_autoptr(GMappedFile) binary =
        g_mapped_file_new(sv_atomic_file_scratch_path(animation->spool), FALSE, error);
    g_autoptr(SvAtomicFile) file = binary ? sv_atomic_file_new(animation->path, error) : NULL;
    if (!file)
        return false;
    if (!sv_glb_builder_write(animation->builder, animation->origin, g_mapped_file_get_contents(binary),
                              sv_atomic_file_stream(file)))
        return fail_as_too_large(animation, error);
    return sv_atomic_file_commit(file, error);
}
