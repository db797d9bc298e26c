#include "app/sketch/commands.h"

#include "app/sketch/effect.h"
#include "base/error.h"
#include "formats/drawing/drawing.h"
#include "geometry/planar/vec2.h"
#include "interaction/sketching/reshape.h"
#include "model/edit.h"
#include "model/tree.h"

void sv_sketch_command_delete(SvSketchEditor *editor)
{
    if (editor->selection->len == 0)
        return;
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);

    /* Deleting a rounded corner takes its rounding first. */
    SvEntity *last = sv_sketch_find(change.sketch, sv_sketch_editor_selected(editor)->id);
    if (editor->selection->len == 1 && sv_entity_has(last, SV_SKETCH_ROUNDING))
        last->dimensions[SV_SKETCH_ROUNDING] = NAN;
    else
        sv_sketch_remove(change.sketch, (const SvEntityId *)editor->selection->data, editor->selection->len);
    sv_sketch_editor_apply(editor, &change, _("Delete in Sketch"), SV_EDIT_COMMIT);
}

void sv_sketch_command_select_all(SvSketchEditor *editor)
{
    g_autoptr(GArray) ids = sv_sketch_list_ids(editor->profile->solved);
    sv_sketch_editor_select(editor, (const SvEntityId *)ids->data, ids->len);
}

void sv_sketch_command_toggle_guide(SvSketchEditor *editor)
{
    const bool is_guide = !sv_sketch_editor_selected(editor)->is_guide;
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    for (guint i = 0; i < editor->selection->len; i++) {
        SvEntity *entity = sv_sketch_find(change.sketch, g_array_index(editor->selection, SvEntityId, i));
        entity->is_guide = is_guide && sv_entity_is_curve(entity);
    }
    sv_sketch_editor_apply(editor, &change, _("Guide"), SV_EDIT_COMMIT);
}

void sv_sketch_command_toggle_axis(SvSketchEditor *editor)
{
    const SvEntityId line = sv_sketch_editor_selected(editor)->id;
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    change.sketch->axis = change.sketch->axis == line ? 0 : line;
    sv_sketch_editor_apply(editor, &change, _("Axis"), SV_EDIT_COMMIT);
}

bool sv_sketch_command_round(SvSketchEditor *editor)
{
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    g_autoptr(GArray) corners = sv_sketch_round_corners(change.sketch, editor->selection);
    if (corners->len == 0) {
        sv_session_notify(editor->session, _("Select corners where two curves meet"));
        return false;
    }
    sv_sketch_editor_apply(editor, &change, _("Round Corners"), SV_EDIT_COMMIT);
    sv_sketch_editor_select(editor, (const SvEntityId *)corners->data, corners->len);
    return true;
}

bool sv_sketch_command_offset(SvSketchEditor *editor)
{
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    const SvEntityId offset = sv_sketch_add_offset(change.sketch, editor->selection);
    if (!offset) {
        sv_session_notify(editor->session, _("Select a curve of the outline to offset"));
        return false;
    }
    sv_sketch_editor_apply(editor, &change, _("Offset"), SV_EDIT_COMMIT);
    sv_sketch_editor_select(editor, &offset, 1);
    return true;
}

typedef struct {
    char *path;
    SvNodeId node; /* of the sketch that asked */
    GPtrArray *warnings;
} Import;

static void free_import(gpointer data)
{
    Import *import = data;
    g_ptr_array_unref(import->warnings);
    g_free(import->path);
    g_free(import);
}

static void read_drawing(GTask *task, gpointer editor G_GNUC_UNUSED, gpointer data,
                         GCancellable *cancellable G_GNUC_UNUSED)
{
    const Import *import = data;
    const SvShape *usual = &sv_kinds[SV_NODE_DRAWING].defaults;
    const SvDrawingOptions options = {
        .fineness = usual->fineness, .as_drawn = true, .dpi = usual->drawing.dpi, .scale = 1};
    GError *error = NULL;
    g_autoptr(SvRegion) outlines = sv_drawing_read(import->path, &options, import->warnings, NULL, &error);
    if (!outlines)
        g_task_return_error(task, error);
    else if (outlines->points->len == 0)
        g_task_return_new_error(task, SV_ERROR, SV_ERROR_INVALID, _("%s: the drawing has no closed outlines"),
                                import->path);
    else
        g_task_return_pointer(task, g_steal_pointer(&outlines), (GDestroyNotify)sv_region_free);
}

static void on_drawing_read(GObject *source, GAsyncResult *result, gpointer data G_GNUC_UNUSED)
{
    SvSketchEditor *editor = SV_SKETCH_EDITOR(source);
    const Import *import = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autoptr(SvRegion) outlines = g_task_propagate_pointer(G_TASK(result), &error);
    if (!editor->node || editor->node->id != import->node)
        return;
    if (!outlines) {
        sv_session_report_failure(editor->session, _("Could Not Import the Outline"), error);
        return;
    }
    for (guint i = 0; i < import->warnings->len; i++)
        sv_session_notify(editor->session, import->warnings->pdata[i]);
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    const SvEntityId drawing = sv_sketch_add_drawing(
        change.sketch, outlines, sv_vec2_mix(change.sketch->face_low, change.sketch->face_high, 0.5));
    sv_sketch_editor_apply(editor, &change, _("Import Outline"), SV_EDIT_COMMIT);
    sv_sketch_editor_select(editor, &drawing, 1);
}

void sv_sketch_command_import(SvSketchEditor *editor, const char *path)
{
    if (!editor->node)
        return;
    if (!sv_path_is_drawing(path)) {
        sv_session_notify(editor->session, _("An outline comes from an SVG or DXF file"));
        return;
    }
    const Import import = {g_strdup(path), editor->node->id, g_ptr_array_new_with_free_func(g_free)};
    g_autoptr(GTask) task = g_task_new(editor, NULL, on_drawing_read, NULL);
    g_task_set_task_data(task, g_memdup2(&import, sizeof import), free_import);
    g_task_run_in_thread(task, read_drawing);
}

bool sv_sketch_command_make_solid(SvSketchEditor *editor, SvCanvas *canvas, SvNodeKind kind, bool cuts)
{
    if (editor->profile->region && editor->profile->region->points->len == 0) {
        sv_session_notify(editor->session, _("Close an outline first"));
        return false;
    }
    g_auto(SvSketchChange) change = {0};
    sv_sketch_change_init(&change, editor);
    const SvNodeId id = change.node->id;
    const SvFeatureEffect effect = cuts ? SV_FEATURE_CUTS : SV_FEATURE_ADDS;
    const bool keeps_direction =
        change.node->kind == kind && sv_tree_feature_effect(change.draft->root, id) == effect;
    const SvEntity *selected = sv_sketch_editor_selected(editor);
    if (kind == SV_NODE_REVOLVED_SKETCH && editor->selection->len == 1 && selected->type == SV_ENTITY_LINE)
        change.sketch->axis = selected->id;
    sv_node_set_sketch(change.node, change.sketch);
    sv_node_set_sketch_kind(change.node, kind);

    g_auto(SvSweptShape) trial = {0};
    if (kind == SV_NODE_REVOLVED_SKETCH && !sv_swept_shape_init(&trial, change.node, NULL, NULL, NULL)) {
        sv_session_notify(editor->session, _("Select a line beside the outline as its axis"));
        return false;
    }
    if (!keeps_direction && !sv_edit_set_effect(change.draft, id, effect, canvas)) {
        sv_session_notify(editor->session, _("There is no solid to cut"));
        return false;
    }
    sv_session_commit(editor->session, change.draft,
                      kind == SV_NODE_REVOLVED_SKETCH ? _("Revolve")
                      : cuts                          ? _("Cut")
                                                      : _("Extrude"));
    sv_session_set_selection(editor->session, &id, 1);
    return true;
}
