/* Slicers store cutters and modifiers as ordinary solids, and say what they are in a file of their own. */
#include "formats/mesh/3mf/3mf-colours.h"
#include "formats/mesh/3mf/3mf-model.h"

#include <string.h>

#define BAMBU_SETTINGS "Metadata/model_settings.config"
#define PRUSA_SETTINGS "Metadata/Slic3r_PE_model.config"

enum {
    MOST_MISSES = 10000000 /* in the search for parts that are out of order */
};

typedef struct {
    Sv3mfModel *model;
    Sv3mfObject *object;  /* the one that the settings are about now, or NULL */
    Sv3mfComponent *part; /* of that object, in Bambu Studio's settings; or NULL */
    guint next_component;
    size_t misses;

    SvMesh *whole;     /* the mesh that the object's volumes are cut from */
    size_t taken;      /* its triangles up to here are in volumes */
    uint32_t *numbers; /* for each of its vertices, one more than its number in the volume being made */
} Settings;

static bool is_named(const SvTag *element, int depth, const char *name)
{
    return element->depth == depth && strcmp(element->name, name) == 0;
}

static bool choose_object(Settings *settings, const SvTag *element, GError **error)
{
    settings->object = NULL;
    settings->part = NULL;
    settings->next_component = 0;
    int64_t id;
    if (!is_named(element, 1, "object"))
        return true;
    if (!sv_3mf_read_integer(element, "id", &id, error))
        return false;
    settings->object = sv_3mf_model_find(settings->model, id);
    return true;
}

static void read_name(const SvTag *element, Sv3mfObject *object)
{
    if (!object->name && sv_tag_has_value(element, "key", "name"))
        object->name = sv_tag_copy(element, NULL, "value");
}

static void read_extruder(const Settings *settings, const SvTag *element, SvRgba *filament)
{
    int64_t extruder;
    if (sv_tag_has_value(element, "key", "extruder") &&
        sv_3mf_read_integer(element, "value", &extruder, NULL))
        *filament = sv_3mf_filament(settings->model->filaments, extruder);
}

static void read_object_metadata(const Settings *settings, const SvTag *element)
{
    read_name(element, settings->object);
    read_extruder(settings, element, &settings->object->filament);
}

/* Bambu Studio and OrcaSlicer: each <part> is one of the object's components. */

static bool read_bambu_part(Settings *settings, const SvTag *element, GError **error)
{
    int64_t id;
    size_t length;
    if (!sv_3mf_read_integer(element, "id", &id, error))
        return false;
    /* Parts come in the components' order, which tells apart two uses of one mesh. */
    GArray *components = settings->object->components;
    for (guint tried = 0; tried < components->len; tried++) {
        Sv3mfComponent *component =
            &g_array_index(components, Sv3mfComponent, settings->next_component++ % components->len);
        if (component->id != id) {
            if (++settings->misses > MOST_MISSES)
                return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                                     _("the slicer's parts do not match the model's components"));
            continue;
        }
        settings->part = component;
        if (sv_tag_has_value(element, "subtype", "negative_part"))
            component->role = SV_3MF_NEGATIVE;
        else if (sv_tag_peek(element, NULL, "subtype", &length) &&
                 !sv_tag_has_value(element, "subtype", "normal_part"))
            component->role = SV_3MF_MODIFIER;
        break;
    }
    return true;
}

static bool read_bambu_element(const SvTag *element, gpointer data, GError **error)
{
    Settings *settings = data;
    if (element->depth == 1)
        return choose_object(settings, element, error);
    if (settings->object && is_named(element, 2, "metadata"))
        read_object_metadata(settings, element);
    if (element->depth == 2)
        settings->part = NULL;
    if (settings->part && is_named(element, 3, "metadata"))
        read_extruder(settings, element, &settings->part->filament);
    return !settings->object || !is_named(element, 2, "part") || read_bambu_part(settings, element, error);
}

/* PrusaSlicer: each <volume> is a range of the object's triangles. */

/* Makes the triangles up to `end` a new component. */
static void take_volume(Settings *settings, size_t end)
{
    const SvMesh *whole = settings->whole;
    if (end == settings->taken)
        return;
    SvMesh *mesh = sv_mesh_new(0, end - settings->taken);
    mesh->error = whole->error;
    for (size_t i = settings->taken; i < end; i++) {
        const uint32_t *corner = whole->triangles[i].corner;
        uint32_t *numbers = settings->numbers;
        for (int k = 0; k < 3; k++)
            if (numbers[corner[k]] == 0)
                numbers[corner[k]] = sv_mesh_add_vertex(mesh, whole->vertices[corner[k]]) + 1;
        sv_mesh_add_triangle(mesh, numbers[corner[0]] - 1, numbers[corner[1]] - 1, numbers[corner[2]] - 1);
        sv_mesh_set_colour(mesh, i - settings->taken, 1, sv_mesh_colour(whole, i));
    }
    for (; settings->taken < end; settings->taken++)
        for (int k = 0; k < 3; k++)
            settings->numbers[whole->triangles[settings->taken].corner[k]] = 0;

    const Sv3mfComponent component = {.object = sv_3mf_model_add_object(settings->model),
                                      .transform = sv_affine_identity()};
    component.object->mesh = mesh;
    g_array_append_val(settings->object->components, component);
}

/* Triangles that no volume claims stay solid. */
static void end_volumes(Settings *settings)
{
    if (settings->whole)
        take_volume(settings, settings->whole->triangle_count);
    g_clear_pointer(&settings->whole, sv_mesh_unref);
    g_clear_pointer(&settings->numbers, g_free);
    settings->taken = 0;
}

static bool read_prusa_volume(Settings *settings, const SvTag *element, GError **error)
{
    if (settings->object->mesh) {
        settings->whole = g_steal_pointer(&settings->object->mesh);
        settings->numbers = g_new0(uint32_t, settings->whole->vertex_count);
    }
    int64_t first, last;
    if (!settings->whole)
        return true;
    if (!sv_3mf_read_integer(element, "firstid", &first, error) ||
        !sv_3mf_read_integer(element, "lastid", &last, error))
        return false;
    if (first < (int64_t)settings->taken || last < first || last >= (int64_t)settings->whole->triangle_count)
        return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                             _("a volume's triangles are out of range, or overlap another's"));
    take_volume(settings, first);
    take_volume(settings, last + 1);
    return true;
}

static void read_prusa_metadata(const Settings *settings, const SvTag *element, Sv3mfComponent *volume)
{
    read_extruder(settings, element, &volume->filament);
    read_name(element, volume->object);
    if (sv_tag_has_value(element, "key", "volume_type")) {
        volume->role = sv_tag_has_value(element, "value", "ModelPart")        ? SV_3MF_SOLID
                       : sv_tag_has_value(element, "value", "NegativeVolume") ? SV_3MF_NEGATIVE
                                                                              : SV_3MF_MODIFIER;
    } else if (sv_tag_has_value(element, "key", "modifier") && sv_tag_has_value(element, "value", "1") &&
               volume->role == SV_3MF_SOLID) {
        volume->role = SV_3MF_MODIFIER;
    }
}

static bool read_prusa_element(const SvTag *element, gpointer data, GError **error)
{
    Settings *settings = data;
    if (element->depth == 1) {
        end_volumes(settings);
        return choose_object(settings, element, error);
    }
    if (!settings->object)
        return true;
    GArray *components = settings->object->components;
    if (is_named(element, 2, "metadata"))
        read_object_metadata(settings, element);
    if (is_named(element, 3, "metadata") && settings->taken > 0)
        read_prusa_metadata(settings, element,
                            &g_array_index(components, Sv3mfComponent, components->len - 1));
    return !is_named(element, 2, "volume") || read_prusa_volume(settings, element, error);
}

static bool apply_settings(Sv3mfModel *model, const char *part, SvTagHandler handler, GError **error)
{
    Settings settings = {.model = model};
    const bool is_read = !sv_package_has_part(model->package, part) ||
                         sv_package_parse(model->package, part, handler, &settings, error);
    end_volumes(&settings);
    return is_read;
}

bool sv_3mf_model_apply_slicer_settings(Sv3mfModel *model, GError **error)
{
    return apply_settings(model, BAMBU_SETTINGS, read_bambu_element, error) &&
           apply_settings(model, PRUSA_SETTINGS, read_prusa_element, error);
}
