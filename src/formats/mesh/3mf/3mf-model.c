#include "formats/mesh/3mf/3mf-model.h"

#include "base/limits.h"
#include "formats/mesh/3mf/3mf-colours.h"

#include <string.h>

#define CORE_SPACE "http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
#define DRAFT_SPACE "http://schemas.microsoft.com/3dmanufacturing/2013/01"
#define PRODUCTION_SPACE "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"
#define MATERIAL_SPACE "http://schemas.microsoft.com/3dmanufacturing/material/2015/02"
#define MODEL_RELATIONSHIP "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"

enum {
    OBJECT_DEPTH = 2,       /* model, resources, object */
    LEAST_MATRIX_DIGITS = 6 /* that any program prints */
};

typedef struct {
    Sv3mfModel *model;
    const char *part;
    double millimetres;  /* in the part's unit */
    Sv3mfObject *object; /* the one being read, or NULL */
    bool is_support;     /* by its type */
    GString *switches;   /* the values of those of its Cura settings that would make it a modifier */
    SvMeshBuilder builder;
    Sv3mfColours *colours;
    char *where;
    SvMeshSource source;
} PartReader;

/* Attributes */

static const char *after_spaces(const char *p, const char *end)
{
    while (p < end && g_ascii_isspace(*p))
        p++;
    return p;
}

static bool read_numbers(const SvTag *element, const char *name, SvNumber *numbers, int count, GError **error)
{
    size_t length;
    const char *p = sv_tag_peek(element, NULL, name, &length);
    if (!p)
        return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line, _("<%s> has no “%s”"),
                             element->name, name);
    const char *end = p + length;
    int found = 0;
    for (p = after_spaces(p, end); found < count && p < end; p = after_spaces(p, end), found++)
        if (!sv_scan_number(&p, SV_DECIMAL_POINT_OR_COMMA, &numbers[found]) ||
            !(fabs(numbers[found].value) <= SV_MAX_COORDINATE))
            break;
    return (found == count && p == end) ||
           sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                         ngettext("“%s” of <%s> must be %d finite number",
                                  "“%s” of <%s> must be %d finite numbers", count),
                         name, element->name, count);
}

bool sv_3mf_read_integer(const SvTag *element, const char *name, int64_t *value, GError **error)
{
    SvNumber number = {0};
    if (!read_numbers(element, name, &number, 1, error))
        return false;
    *value = (int64_t)number.value;
    return number.last_place >= 0 ||
           sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                         _("“%s” of <%s> must be a whole number"), name, element->name);
}

/* The twelve numbers are for row vectors, so each three of them are one of our columns. */
static bool read_transform(const PartReader *reader, const SvTag *element, Sv3mfComponent *component,
                           GError **error)
{
    size_t length;
    component->transform = sv_affine_identity();
    if (!sv_tag_peek(element, NULL, "transform", &length) || length == 0)
        return true;
    SvNumber numbers[12] = {0};
    if (!read_numbers(element, "transform", numbers, 12, error))
        return false;
    int precision = LEAST_MATRIX_DIGITS;
    for (int i = 0; i < 12; i++)
        precision = MAX(precision, numbers[i].digits);
    for (int i = 0; i < 12; i++) {
        const double scale = i < 9 ? 1 : reader->millimetres;
        component->transform.m[i % 3][i / 3] = numbers[i].value * scale;
        component->transform_error.m[i % 3][i / 3] = sv_number_error(&numbers[i], precision) * scale;
    }
    return true;
}

/* Objects */

static void clear_component(gpointer data)
{
    Sv3mfComponent *component = data;
    g_free(component->part);
}

static void free_object(gpointer data)
{
    Sv3mfObject *object = data;
    g_free(object->name);
    g_clear_pointer(&object->mesh, sv_mesh_unref);
    g_array_unref(object->components);
    g_free(object);
}

Sv3mfObject *sv_3mf_model_add_object(Sv3mfModel *model)
{
    Sv3mfObject *object = g_new0(Sv3mfObject, 1);
    object->components = g_array_new(false, false, sizeof(Sv3mfComponent));
    g_array_set_clear_func(object->components, clear_component);
    g_ptr_array_add(model->objects, object);
    return object;
}

static char *part_key(const char *part)
{
    return g_ascii_strdown(part + (*part == '/'), -1);
}

static char *object_key(const char *part, int64_t id)
{
    g_autofree char *key = part_key(part);
    return g_strdup_printf("%" G_GINT64_FORMAT " %s", id, key);
}

static Sv3mfObject *find_object(const Sv3mfModel *model, const char *part, int64_t id)
{
    g_autofree char *key = object_key(part, id);
    return g_hash_table_lookup(model->by_name, key);
}

Sv3mfObject *sv_3mf_model_find(const Sv3mfModel *model, int64_t id)
{
    return find_object(model, model->root_part, id);
}

/* Elements */

static bool check_extensions(const SvTag *element, GError **error)
{
    g_autofree char *required = sv_tag_copy(element, NULL, "requiredextensions");
    g_auto(GStrv) prefixes = g_strsplit(required ? required : "", " ", 0);
    for (char **prefix = prefixes; *prefix; prefix++) {
        const char *space = sv_tag_namespace(element, *prefix);
        if (**prefix && g_strcmp0(space, PRODUCTION_SPACE) != 0 && g_strcmp0(space, MATERIAL_SPACE) != 0)
            return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                                 _("the model requires the 3MF extension “%s”, which is not supported"),
                                 space ? space : *prefix);
    }
    return true;
}

static bool is_core(const SvTag *element)
{
    return strcmp(element->space, CORE_SPACE) == 0 || strcmp(element->space, DRAFT_SPACE) == 0 ||
           !*element->space;
}

static bool read_root(PartReader *reader, const SvTag *element, GError **error)
{
    static const struct {
        const char *name;
        double millimetres;
    } units[] = {{"micron", 0.001}, {"millimeter", 1}, {"centimeter", 10},
                 {"inch", 25.4},    {"foot", 304.8},   {"meter", 1000}};
    if (strcmp(element->name, "model") != 0)
        return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                             _("this is not a 3MF model"));
    if (!is_core(element))
        return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                             _("the 3MF version “%s” is unknown, and may be newer than this program"),
                             element->space);
    reader->source.path = reader->where = g_strdup(element->where);

    g_autofree char *unit = sv_tag_copy(element, NULL, "unit");
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(unit ? unit : "millimeter", units[i].name) == 0) {
            reader->millimetres = units[i].millimetres;
            return check_extensions(element, error);
        }
    }
    return sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                         _("the unit “%s” is unknown"), unit);
}

static bool begin_object(PartReader *reader, const SvTag *element, GError **error)
{
    int64_t id;
    if (!sv_3mf_read_integer(element, "id", &id, error))
        return false;
    if (reader->model->objects->len > SV_MAX_LEAVES)
        return sv_file_error(error, SV_ERROR_LIMIT, element->where, element->line,
                             _("the count of parts is past the limit of %d"), SV_MAX_LEAVES);
    reader->object = sv_3mf_model_add_object(reader->model);
    reader->object->name = sv_tag_copy(element, NULL, "name");
    reader->is_support =
        sv_tag_has_value(element, "type", "support") || sv_tag_has_value(element, "type", "solidsupport");
    g_string_truncate(reader->switches, 0);
    reader->builder = sv_mesh_builder_init(&reader->source);
    return g_hash_table_insert(reader->model->by_name, object_key(reader->part, id), reader->object) ||
           sv_file_error(error, SV_ERROR_INVALID, element->where, element->line,
                         _("two objects have the id %lld"), (long long)id);
}

static bool end_object(PartReader *reader, GError **error)
{
    Sv3mfObject *object = g_steal_pointer(&reader->object);
    if (!object)
        return true;
    g_autoptr(SvMesh) mesh = sv_mesh_builder_finish(&reader->builder, error);
    sv_mesh_builder_clear(&reader->builder);
    if (mesh && mesh->triangle_count > 0) {
        const SvAffine scaling = sv_affine_scaling(sv_vec3_scale(sv_vec3(1, 1, 1), reader->millimetres));
        sv_mesh_transform(mesh, &scaling);
        object->mesh = sv_mesh_ref(mesh);
    }
    /* The type of an object that only has components means nothing. */
    object->is_modifier =
        (reader->is_support && object->mesh) || strstr(g_string_ascii_down(reader->switches)->str, "true");
    return mesh != NULL;
}

/* Cura keeps an object's settings as its metadata, with or without a prefix to their names. */
static void read_metadata(const PartReader *reader, const SvTag *element)
{
    static const char *const modifiers[] = {"anti_overhang_mesh", "cutting_mesh", "infill_mesh",
                                            "support_mesh", NULL};
    g_autofree char *name = sv_tag_copy(element, NULL, "name");
    const char *colon = name ? strchr(name, ':') : NULL;
    if (name && g_strv_contains(modifiers, colon ? colon + 1 : name))
        sv_tag_collect_text(element, reader->switches);
}

static bool read_vertex(PartReader *reader, const SvTag *element, GError **error)
{
    static const char *const names[] = {"x", "y", "z"};
    SvVec3 position;
    for (int axis = 0; axis < 3; axis++) {
        SvNumber number = {0};
        if (!read_numbers(element, names[axis], &number, 1, error))
            return false;
        sv_rounding_add_printed(&reader->builder.rounding, axis, &number);
        position.at[axis] = number.value;
    }
    return sv_mesh_builder_add_vertex(&reader->builder, position, element->line, error);
}

static bool read_triangle(PartReader *reader, const SvTag *element, GError **error)
{
    int64_t corners[3];
    reader->builder.colour = sv_3mf_triangle_colour(reader->colours, reader->model->filaments, element);
    return sv_3mf_read_integer(element, "v1", &corners[0], error) &&
           sv_3mf_read_integer(element, "v2", &corners[1], error) &&
           sv_3mf_read_integer(element, "v3", &corners[2], error) &&
           sv_mesh_builder_add_triangle(&reader->builder, corners, element->line, error);
}

static bool read_component(PartReader *reader, const SvTag *element, Sv3mfObject *owner, GError **error)
{
    Sv3mfComponent component = {0};
    if (owner->components->len >= SV_MAX_LEAVES)
        return sv_file_error(error, SV_ERROR_LIMIT, element->where, element->line,
                             _("the count of parts is past the limit of %d"), SV_MAX_LEAVES);
    if (!sv_3mf_read_integer(element, "objectid", &component.id, error) ||
        !read_transform(reader, element, &component, error))
        return false;
    component.part = sv_tag_copy(element, PRODUCTION_SPACE, "path");
    if (!component.part)
        component.part = g_strdup(reader->part);
    g_array_append_val(owner->components, component);
    return true;
}

static bool read_element(const SvTag *element, gpointer data, GError **error)
{
    PartReader *reader = data;
    if (element->depth == 0)
        return read_root(reader, element, error);
    if (element->depth <= OBJECT_DEPTH && !end_object(reader, error))
        return false;
    const bool may_colour = is_core(element) || strcmp(element->space, MATERIAL_SPACE) == 0;
    if (may_colour && element->depth == OBJECT_DEPTH)
        sv_3mf_colours_read_resource(reader->colours, element);
    else if (may_colour && element->depth == OBJECT_DEPTH + 1)
        sv_3mf_colours_read_entry(reader->colours, element);
    if (!is_core(element))
        return true;

    if (element->depth == OBJECT_DEPTH && strcmp(element->name, "object") == 0)
        return begin_object(reader, element, error);
    /* Only the root part's build counts. */
    if (element->depth == OBJECT_DEPTH && strcmp(element->name, "item") == 0)
        return reader->part != reader->model->root_part ||
               read_component(reader, element, reader->model->build, error);
    if (!reader->object)
        return true;
    if (strcmp(element->name, "triangle") == 0)
        return read_triangle(reader, element, error);
    if (strcmp(element->name, "vertex") == 0)
        return read_vertex(reader, element, error);
    if (strcmp(element->name, "metadata") == 0)
        read_metadata(reader, element);
    return strcmp(element->name, "component") != 0 || read_component(reader, element, reader->object, error);
}

/* Parts */

static bool read_part_once(Sv3mfModel *model, const char *part, GError **error)
{
    if (!g_hash_table_add(model->parts_read, part_key(part)))
        return true;
    g_autoptr(GString) switches = g_string_new(NULL);
    g_auto(Sv3mfColours) colours = sv_3mf_colours_init();
    PartReader reader = {
        .model = model, .part = part, .colours = &colours, .switches = switches, .source = *model->source};
    const bool is_read =
        sv_package_parse(model->package, part, read_element, &reader, error) && end_object(&reader, error);
    sv_mesh_builder_clear(&reader.builder);
    g_free(reader.where);
    return is_read;
}

bool sv_3mf_model_resolve(Sv3mfModel *model, Sv3mfComponent *component, GError **error)
{
    if (component->object)
        return true;
    if (!read_part_once(model, component->part, error))
        return false;
    component->object = find_object(model, component->part, component->id);
    return component->object || sv_file_error(error, SV_ERROR_INVALID, model->source->path, 0,
                                              _("the object %lld is used, but “%s” does not define it"),
                                              (long long)component->id, component->part);
}

static bool read_relationship(const SvTag *element, gpointer data, GError **error G_GNUC_UNUSED)
{
    Sv3mfModel *model = data;
    if (!model->root_part && sv_tag_has_value(element, "Type", MODEL_RELATIONSHIP))
        model->root_part = sv_tag_copy(element, NULL, "Target");
    return true;
}

Sv3mfModel *sv_3mf_model_read(GBytes *bytes, const SvMeshSource *source, GError **error)
{
    g_autoptr(Sv3mfModel) model = g_new0(Sv3mfModel, 1);
    model->source = source;
    model->objects = g_ptr_array_new_with_free_func(free_object);
    model->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    model->parts_read = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    model->build = sv_3mf_model_add_object(model);
    model->package = sv_package_open(bytes, source->path, source->progress, error);
    if (!model->package ||
        (sv_package_has_part(model->package, "_rels/.rels") &&
         !sv_package_parse(model->package, "_rels/.rels", read_relationship, model, error)))
        return NULL;
    if (!model->root_part)
        model->root_part = g_strdup("3D/3dmodel.model");
    model->filaments = sv_3mf_read_filaments(model->package);
    return read_part_once(model, model->root_part, error) ? g_steal_pointer(&model) : NULL;
}

void sv_3mf_model_free(Sv3mfModel *model)
{
    g_clear_pointer(&model->package, sv_package_free);
    g_hash_table_unref(model->by_name);
    g_hash_table_unref(model->parts_read);
    g_ptr_array_unref(model->objects);
    g_clear_pointer(&model->filaments, g_array_unref);
    g_free(model->root_part);
    g_free(model);
}
