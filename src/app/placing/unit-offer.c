#include "app/placing/unit-offer.h"

#include "app/tree/commands.h"
#include "app/viewport/controls.h"
#include "app/viewport/tools/handle-overlay.h"
#include "app/viewport/wrap-layout.h"
#include "base/error.h"
#include "formats/format.h"
#include "interaction/placing/units.h"
#include "model/edit.h"
#include "model/placement.h"
#include "model/tree.h"

struct _SvUnitOffer {
    GtkBox parent_instance;
    SvSession *session;
    GtkLabel *question;
    GtkButton *buttons[SV_MOST_LIKELY_UNITS];
    const SvLengthUnit *units[SV_MOST_LIKELY_UNITS];
    GPtrArray *nodes; /* SvNode *, as they came from the file */
    bool is_whole;    /* they are all that the document has */
};

G_DEFINE_FINAL_TYPE(SvUnitOffer, sv_unit_offer, GTK_TYPE_BOX)

static void withdraw(SvUnitOffer *self)
{
    g_ptr_array_set_size(self->nodes, 0);
    gtk_widget_hide(GTK_WIDGET(self));
}

/* The question is settled once the mesh is deleted, or scaled in another way. */
static void withdraw_if_settled(SvUnitOffer *self)
{
    for (guint i = 0; i < self->nodes->len; i++) {
        const SvNode *old = self->nodes->pdata[i];
        const SvNode *now = sv_tree_find(sv_session_get_document(self->session)->root, old->id);
        if (!now || !sv_vec3_equal(now->placement.scale, old->placement.scale))
            withdraw(self);
    }
}

static void take_unit(SvUnitOffer *self, GtkButton *button)
{
    size_t chosen = 0;
    while (self->buttons[chosen] != button)
        chosen++;
    const double factor = self->units[chosen]->millimetres;
    const SvAffine scaling = sv_affine_scaling(sv_vec3(factor, factor, factor));
    g_autoptr(SvDocument) draft = sv_command_draft(self->session);
    for (guint i = 0; i < self->nodes->len; i++) {
        const SvNode *old = self->nodes->pdata[i];
        SvNode *node = sv_node_copy(sv_tree_find(draft->root, old->id));

        /* The file's own offsets are in its units too, but not a move made since. */
        const SvVec3 moved = sv_vec3_sub(node->placement.translation, old->placement.translation);
        node->placement.translation =
            sv_vec3_add(moved, sv_affine_point(&scaling, old->placement.translation));
        node->placement.scale = sv_tidy_vector(sv_vec3_scale(node->placement.scale, factor));
        node->error = sv_affine_extent(&scaling, node->error);
        sv_edit_replace(draft, old->id, node);
    }
    sv_session_commit(self->session, draft, _("Change Units"));
    if (self->is_whole)
        sv_session_set_viewpoint(self->session, NULL);
    gtk_widget_activate_action(GTK_WIDGET(self), "workspace.focus-viewport", NULL);
}

static SvBounds bounds_of(const SvNode *node)
{
    SvBounds bounds = node->mesh ? sv_mesh_bounds(node->mesh) : sv_bounds_empty();
    for (size_t i = 0; i < node->child_count; i++)
        bounds = sv_bounds_unite(bounds, bounds_of(node->children[i]));
    const SvAffine transform = sv_node_transform(node, 0);
    return sv_bounds_is_empty(bounds) ? bounds : sv_affine_bounds(&transform, bounds);
}

static void offer(SvUnitOffer *self, SvLoadJob *job, const SvNode *const *nodes, size_t count)
{
    const SvVec3 sides = sv_bounds_size(bounds_of(sv_load_job_get_document(job)->root));
    const double size = fmax(sides.x, fmax(sides.y, sides.z));
    const size_t unit_count = sv_units_likely(size, self->units);
    withdraw(self);
    if (unit_count == 0)
        return;
    for (size_t i = 0; i < count; i++)
        g_ptr_array_add(self->nodes, sv_node_ref(nodes[i]));
    for (size_t i = 0; i < SV_MOST_LIKELY_UNITS; i++)
        gtk_widget_set_visible(GTK_WIDGET(self->buttons[i]), i < unit_count);
    for (size_t i = 0; i < unit_count; i++) {
        g_autofree char *length = sv_length_to_string(size * self->units[i]->millimetres);
        g_autofree char *label = g_strdup_printf("%s: %s", _(self->units[i]->name), length);
        gtk_button_set_label(self->buttons[i], label);
    }
    g_autofree char *name = sv_load_job_title(job), *length = sv_length_to_string(size);
    g_autofree char *question =
        g_strdup_printf(_("“%s” is %s across. Was it made in other units?"), name, length);
    gtk_label_set_text(self->question, question);
    gtk_widget_show(GTK_WIDGET(self));
}

static bool read_a_mesh(SvLoadJob *job)
{
    const char *path = sv_load_job_get_path(job);
    return path && !sv_load_job_is_cancelled(job) && sv_load_job_get_document(job) &&
           sv_format_find(SV_FORMAT_MESH, path);
}

static void on_opened(SvUnitOffer *self, SvLoadJob *job)
{
    const SvNode *root = sv_session_get_document(self->session)->root;
    self->is_whole = true;
    if (read_a_mesh(job))
        offer(self, job, (const SvNode *const *)root->children, root->child_count);
}

static const SvMesh *first_mesh(const SvNode *node)
{
    return node->child_count > 0 ? first_mesh(node->children[0]) : node->mesh;
}

/* An import selects the node that it made, which shares the job's meshes. */
static void on_read(SvUnitOffer *self, SvLoadJob *job)
{
    const SvNode *node = sv_session_get_selected_node(self->session);
    if (!node || !read_a_mesh(job) || first_mesh(node) != first_mesh(sv_load_job_get_document(job)->root) ||
        !sv_vec3_equal(node->placement.scale, sv_vec3(1, 1, 1)))
        return;
    self->is_whole = sv_session_get_document(self->session)->root->child_count == 1;
    offer(self, job, &node, 1);
}

static void on_started(SvUnitOffer *self, SvLoadJob *job)
{
    if (g_strcmp0(sv_load_job_get_path(job), sv_session_get_path(self->session)) != 0)
        g_signal_connect_object(job, "finished", G_CALLBACK(on_read), self,
                                G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

GtkWidget *sv_unit_offer_new(SvLoader *loader)
{
    SvUnitOffer *self = g_object_new(SV_TYPE_UNIT_OFFER, "visible", FALSE, NULL);
    self->session = g_object_ref(sv_loader_get_session(loader));
    g_signal_connect_object(loader, "opened", G_CALLBACK(on_opened), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(loader, "started", G_CALLBACK(on_started), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->session, "document-changed", G_CALLBACK(withdraw_if_settled), self,
                            G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static void sv_unit_offer_finalize(GObject *object)
{
    g_ptr_array_unref(SV_UNIT_OFFER(object)->nodes);
    g_object_unref(SV_UNIT_OFFER(object)->session);
    G_OBJECT_CLASS(sv_unit_offer_parent_class)->finalize(object);
}

static void sv_unit_offer_class_init(SvUnitOfferClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_unit_offer_finalize;
}

static void sv_unit_offer_init(SvUnitOffer *self)
{
    self->nodes = g_ptr_array_new_with_free_func((GDestroyNotify)sv_node_unref);
    self->question = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify",
                                  GTK_JUSTIFY_CENTER, NULL);
    GtkWidget *answers = sv_control_row(0, NULL), *keep = gtk_button_new_with_label(_("Keep Millimetres"));
    gtk_widget_set_layout_manager(answers, sv_wrap_layout_new());
    for (size_t i = 0; i < SV_MOST_LIKELY_UNITS; i++) {
        self->buttons[i] = GTK_BUTTON(gtk_button_new());
        g_signal_connect_swapped(self->buttons[i], "clicked", G_CALLBACK(take_unit), self);
        gtk_box_append(GTK_BOX(answers), GTK_WIDGET(self->buttons[i]));
    }
    g_signal_connect_swapped(keep, "clicked", G_CALLBACK(withdraw), self);
    gtk_box_append(GTK_BOX(answers), keep);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "unit-offer");
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->question));
    gtk_box_append(GTK_BOX(self), answers);
}
