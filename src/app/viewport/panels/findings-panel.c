#include "app/viewport/panels/findings-panel.h"

#include "app/tree/node-labels.h"
#include "app/viewport/canvas-control.h"
#include "app/viewport/controls.h"
#include "app/viewport/panels/swatch.h"
#include "base/error.h"
#include "model/tree.h"
#include "render/coplanarity.h"
#include "scene/findings.h"
#include "shaders/common.h"
#include "shaders/palette.h"

#define LIST_WIDTH 190
#define TALLEST_LIST 130

struct _SvFindingsPanel {
    GtkBox parent_instance;
    SvCanvas *canvas;
    SvStyle style;
    GtkWidget *figures, *summary, *scroller;
    GtkStringList *rows; /* one empty string for each finding: a row is worded only when it shows */

    GCancellable *measuring, *searching;
    SvPaintRequest *searched; /* whose solid is listed, or is being searched */
    GArray *findings;
};

G_DEFINE_FINAL_TYPE(SvFindingsPanel, sv_findings_panel, GTK_TYPE_BOX)

typedef struct {
    SvScene *scene;
    SvStyle style;
    SvSections sections;
    SvCamera camera;
    SvCoplanarity coplanarity;
} Job;

static void free_job(gpointer data)
{
    sv_scene_unref(((Job *)data)->scene);
    g_free(data);
}

static void stop(GCancellable **cancellable)
{
    g_cancellable_cancel(*cancellable);
    g_clear_object(cancellable);
}

/* A cancelled task reports only that, so `finish` never touches a panel that has gone. */
static void start(SvFindingsPanel *self, GCancellable **cancellable, GTaskThreadFunc run,
                  GAsyncReadyCallback finish)
{
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    Job *job = g_new(Job, 1);
    *job = (Job){sv_scene_ref(rendering->scene), self->style, rendering->sections,
                 .camera = *sv_canvas_get_camera(self->canvas)};
    *cancellable = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, *cancellable, finish, self);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, run);
}

static void measure(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_task_return_boolean(task, sv_measure_coplanarity(job->scene, &job->sections, &job->camera,
                                                       &(SvProgress){.cancellable = cancellable},
                                                       &job->coplanarity));
}

static void show_figures(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;
    const SvCoplanarity *figures = &((const Job *)g_task_get_task_data(G_TASK(result)))->coplanarity;
    g_autofree char *markup =
        g_strdup_printf("C<sub>p</sub> = %.3f    R<sub>h</sub> = %.3f", figures->fighting, figures->hits);
    gtk_label_set_markup(GTK_LABEL(SV_FINDINGS_PANEL(data)->figures), markup);
}

static bool lists_flush_pairs(SvStyle style)
{
    return sv_style_info(style)->findings == SV_STYLE_LISTS_FLUSH_PAIRS;
}

static void search(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    const SvProgress progress = {.cancellable = cancellable};
    GArray *findings = lists_flush_pairs(job->style) ? sv_find_flush_pairs(job->scene, &progress)
                                                     : sv_find_interference(job->scene, &progress);
    g_task_return_pointer(task, findings, findings ? (GDestroyNotify)g_array_unref : NULL);
}

/* Takes over `findings`, which is NULL while they are being looked for. */
static void set_findings(SvFindingsPanel *self, GArray *findings)
{
    const guint count = findings ? findings->len : 0;
    g_autofree const char **blanks = g_new0(const char *, count + 1);
    for (guint i = 0; i < count; i++)
        blanks[i] = "";
    g_autoptr(GArray) old = self->findings;
    self->findings = findings;
    gtk_string_list_splice(self->rows, 0, old ? old->len : 0, blanks);
    gtk_widget_set_visible(self->scroller, count > 0);

    g_autofree char *total =
        g_strdup_printf(lists_flush_pairs(self->style) ? ngettext("%u flush pair", "%u flush pairs", count)
                                                       : ngettext("%u finding", "%u findings", count),
                        count);
    gtk_label_set_text(GTK_LABEL(self->summary), findings ? total : _("Searching…"));
}

static void show_findings(GObject *source G_GNUC_UNUSED, GAsyncResult *result, gpointer data)
{
    GArray *findings = g_task_propagate_pointer(G_TASK(result), NULL);
    if (findings)
        set_findings(data, findings);
}

static void on_shown(SvFindingsPanel *self)
{
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    const bool wanted = rendering->request->document->look.style == self->style;
    stop(&self->measuring);
    if (self->searched && !(wanted && sv_paint_request_same_solid(self->searched, rendering->request))) {
        stop(&self->searching);
        g_clear_pointer(&self->searched, sv_paint_request_unref);
        set_findings(self, NULL);
    }
    if (!wanted || !rendering->final)
        return;
    if (lists_flush_pairs(self->style))
        start(self, &self->measuring, measure, show_figures);
    if (!self->searched) {
        self->searched = sv_paint_request_ref(rendering->request);
        start(self, &self->searching, search, show_findings);
    }
}

/* A leaf with no name is described by the nearest named group above it. */
static char *title_of(SvFindingsPanel *self, SvNodeId id)
{
    const SvNode *root = self->searched->document->root, *node = sv_tree_find(root, id), *named = node;
    while (named && !named->name)
        named = sv_tree_parent(root, named->id, NULL);
    if (named == node)
        return g_strdup(node->name);
    g_autofree char *title = sv_node_default_title(node);
    /* Translators: a solid, and the group that it is in. */
    return named ? g_strdup_printf(_("%s in %s"), title, named->name) : g_steal_pointer(&title);
}

static char *describe(const SvFinding *finding, const char *first, const char *second)
{
    switch (finding->kind) {
    case SV_FINDING_OVERLAP:
        return g_strdup_printf(_("%s overlaps %s"), first, second);
    case SV_FINDING_TOUCH:
        return g_strdup_printf(_("%s touches %s"), first, second);
    case SV_FINDING_SELF_CROSSING:
        return g_strdup_printf(_("%s crosses itself"), first);
    default:
        return g_strdup_printf(_("%s and %s are flush over %.4g mm²"), first, second, finding->area);
    }
}

static void bind_row(SvFindingsPanel *self, GtkListItem *item)
{
    static const uint32_t colours[] = {
        [SV_FINDING_OVERLAP] = SV_COLOUR_OVERLAP,
        [SV_FINDING_SELF_CROSSING] = SV_COLOUR_SELF_CROSSING,
        [SV_FINDING_TOUCH] = SV_COLOUR_TOUCH,
    };
    const SvFinding *finding = &g_array_index(self->findings, SvFinding, gtk_list_item_get_position(item));
    g_autofree char *first = title_of(self, finding->first), *second = title_of(self, finding->second);
    g_autofree char *sentence = describe(finding, first, second);
    g_autofree char *names =
        finding->kind == SV_FINDING_SELF_CROSSING ? g_strdup(first) : g_strconcat(first, " · ", second, NULL);
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", names, "xalign", 0.0F, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *row = finding->kind == SV_FINDING_FLUSH
                         ? label
                         : sv_control_row(8, sv_swatch_new(colours[finding->kind]), label, NULL);
    gtk_list_item_set_child(item, sv_control_named(row, sentence));
}

static void choose_row(SvFindingsPanel *self, guint position)
{
    const SvFinding *finding = &g_array_index(self->findings, SvFinding, position);
    sv_session_set_selection(sv_canvas_get_session(self->canvas),
                             (SvNodeId[]){finding->first, finding->second}, 2);
}

static GtkWidget *create_list(SvFindingsPanel *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_row), self);
    self->rows = gtk_string_list_new(NULL);
    GtkWidget *list =
        gtk_list_view_new(GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(self->rows))), factory);
    gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(list), TRUE);
    g_signal_connect_swapped(list, "activate", G_CALLBACK(choose_row), self);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list, "hscrollbar-policy", GTK_POLICY_NEVER,
                        "propagate-natural-height", TRUE, "max-content-height", TALLEST_LIST, NULL);
}

GtkWidget *sv_findings_panel_new(SvCanvas *canvas, SvStyle style)
{
    SvFindingsPanel *self = g_object_new(SV_TYPE_FINDINGS_PANEL, "orientation", GTK_ORIENTATION_VERTICAL,
                                         "spacing", 5, "width-request", LIST_WIDTH, NULL);
    self->canvas = g_object_ref(canvas);
    self->style = style;
    self->figures = g_object_new(
        GTK_TYPE_LABEL, "xalign", 0.0F, "visible", lists_flush_pairs(style), "tooltip-markup",
        _("C<sub>p</sub> is the share of the covered pixels at which faces coincide. R<sub>h</sub> is the "
          "share of the faces that a renderer blind to coplanarity would find."),
        NULL);
    self->summary = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0F, "css-classes",
                                 (const char *[]){"caption", "dim-label", NULL}, NULL);
    self->scroller = create_list(self);
    gtk_box_append(GTK_BOX(self), self->figures);
    gtk_box_append(GTK_BOX(self), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(self), self->summary);
    gtk_box_append(GTK_BOX(self), self->scroller);
    set_findings(self, NULL);
    g_signal_connect_object(canvas, "shown", G_CALLBACK(on_shown), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_findings_panel_finalize(GObject *object)
{
    SvFindingsPanel *self = SV_FINDINGS_PANEL(object);
    stop(&self->measuring);
    stop(&self->searching);
    g_clear_pointer(&self->searched, sv_paint_request_unref);
    g_clear_pointer(&self->findings, g_array_unref);
    g_clear_object(&self->canvas);
    G_OBJECT_CLASS(sv_findings_panel_parent_class)->finalize(object);
}

static void sv_findings_panel_class_init(SvFindingsPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_findings_panel_finalize;
}

static void sv_findings_panel_init(SvFindingsPanel *self G_GNUC_UNUSED)
{
}
