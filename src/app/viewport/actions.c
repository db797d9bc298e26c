#include "app/viewport/actions.h"

#include "app/viewport/canvas-control.h"
#include "app/viewport/keyed-camera.h"
#include "base/error.h"
#include "interaction/sectioning.h"
#include "render/framing.h"

#define ZOOM_STEP 1.25

struct _SvViewportActions {
    GSimpleActionGroup parent_instance;
    SvCanvas *canvas;
    SvNavigator *navigator;
    SvSession *session;
};

G_DEFINE_FINAL_TYPE(SvViewportActions, sv_viewport_actions, G_TYPE_SIMPLE_ACTION_GROUP)

static GSimpleAction *find(SvViewportActions *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

static bool is_named(GSimpleAction *action, const char *name)
{
    return g_str_equal(g_action_get_name(G_ACTION(action)), name);
}

static SvDocument *new_draft(SvViewportActions *self)
{
    return sv_document_copy(sv_session_get_document(self->session));
}

static void fit(GSimpleAction *action, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    sv_navigator_fit(SV_VIEWPORT_ACTIONS(data)->navigator, is_named(action, "fit-selection"));
}

static void zoom(GSimpleAction *action, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    sv_navigator_zoom(SV_VIEWPORT_ACTIONS(data)->navigator, NULL,
                      is_named(action, "zoom-in") ? 1 / ZOOM_STEP : ZOOM_STEP);
}

static void turn(GSimpleAction *action G_GNUC_UNUSED, GVariant *degrees, gpointer data)
{
    int around, upward;
    g_variant_get(degrees, "(ii)", &around, &upward);
    sv_navigator_turn(SV_VIEWPORT_ACTIONS(data)->navigator, around, upward);
}

static void look(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvVec3 direction;
    if (sv_standard_view(g_variant_get_string(name, NULL), &direction))
        sv_navigator_look_from(SV_VIEWPORT_ACTIONS(data)->navigator, direction);
}

static void recall(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvViewportActions *self = data;
    const SvNamedView *view =
        sv_document_find_view(sv_session_get_document(self->session), g_variant_get_string(name, NULL));
    if (view)
        sv_navigator_go_to(self->navigator, &view->viewpoint);
}

static void forget(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvViewportActions *self = data;
    g_autoptr(SvDocument) draft = new_draft(self);
    sv_document_remove_view(draft, g_variant_get_string(name, NULL));
    sv_session_commit(self->session, draft, _("Remove View"));
}

static void set_orthographic(GSimpleAction *action G_GNUC_UNUSED, GVariant *state, gpointer data)
{
    sv_navigator_set_orthographic(SV_VIEWPORT_ACTIONS(data)->navigator, g_variant_get_boolean(state));
}

static void add_section(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED, gpointer data)
{
    SvViewportActions *self = data;
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    if (!rendering)
        return;
    g_autoptr(SvDocument) draft = new_draft(self);
    draft->sections.planes[draft->sections.count] =
        sv_section_suggest(&draft->sections, rendering->scene,
                           sv_vec3_sub(rendering->viewpoint.eye, rendering->viewpoint.target));
    draft->sections.count++;
    sv_session_commit(self->session, draft, _("Add Section"));
}

static void set_sectioned(GSimpleAction *action G_GNUC_UNUSED, GVariant *state, gpointer data)
{
    SvViewportActions *self = data;
    const bool sectioned = g_variant_get_boolean(state);
    g_autoptr(SvDocument) draft = new_draft(self);
    for (int i = 0; i < draft->sections.count; i++)
        draft->sections.planes[i].disabled = !sectioned;
    if (draft->sections.count > 0)
        sv_session_commit(self->session, draft, sectioned ? _("Show Sections") : _("Hide Sections"));
    else if (sectioned)
        add_section(NULL, NULL, self);
}

static void set_cutaway(GSimpleAction *action G_GNUC_UNUSED, GVariant *state, gpointer data)
{
    SvViewportActions *self = data;
    g_autoptr(SvDocument) draft = new_draft(self);
    draft->sections.cutaway = g_variant_get_boolean(state);
    sv_session_commit(self->session, draft, _("Change Section"));
}

static void set_style(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvViewportActions *self = data;
    g_autoptr(SvDocument) draft = new_draft(self);
    const SvStyle old = draft->look.style;
    if (sv_style_parse(g_variant_get_string(name, NULL), &draft->look.style) && draft->look.style != old)
        sv_session_commit(self->session, draft, _("Change Style"));
}

static bool is_on(SvViewportActions *self, const char *name)
{
    g_autoptr(GVariant) state = g_action_get_state(G_ACTION(find(self, name)));
    return g_variant_get_boolean(state);
}

static void apply_switches(SvViewportActions *self)
{
    SvCanvasSettings settings = sv_canvas_get_settings(self->canvas);
    settings.grid = is_on(self, "grid");
    settings.full_size = !is_on(self, "drafts");
    settings.own_axes = is_on(self, "own-axes");
    settings.snapping =
        (SvSnapping){is_on(self, "snap-grid"), is_on(self, "snap-angles"), is_on(self, "snap-faces")};
    sv_canvas_set_settings(self->canvas, settings);
}

static void set_switch(GSimpleAction *action, GVariant *state, gpointer data)
{
    g_simple_action_set_state(action, state);
    apply_switches(data);
}

static void use_engine(SvViewportActions *self, SvEngineKind kind, const char *method)
{
    SvCanvasSettings settings = sv_canvas_get_settings(self->canvas);
    settings.engine = (SvEngineParams){.kind = kind, .method = method};
    sv_canvas_set_settings(self->canvas, settings);
    g_simple_action_set_state(find(self, "engine"), g_variant_new_string(sv_engine_kind_name(kind)));
    g_simple_action_set_state(find(self, "method"), g_variant_new_string(method ? method : "auto"));
}

static void set_engine(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    SvEngineKind kind;
    if (sv_engine_kind_parse(g_variant_get_string(name, NULL), &kind))
        use_engine(data, kind, NULL);
}

static void set_method(GSimpleAction *action G_GNUC_UNUSED, GVariant *name, gpointer data)
{
    for (const char *const *method = sv_engine_methods(SV_ENGINE_GL); *method; method++)
        if (g_str_equal(*method, g_variant_get_string(name, NULL)))
            use_engine(data, SV_ENGINE_GL, *method);
}

/* When an engine could not start, the choice goes over to the one that stood in. */
static void follow_engine(SvViewportActions *self)
{
    const SvRendering *rendering = sv_canvas_get_rendering(self->canvas);
    if (rendering->request->engine.kind == SV_ENGINE_GL && rendering->engine != SV_ENGINE_GL &&
        sv_canvas_get_settings(self->canvas).engine.kind == SV_ENGINE_GL)
        use_engine(self, rendering->engine, NULL);
}

static void follow_session(SvViewportActions *self)
{
    const SvDocument *document = sv_session_get_document(self->session);
    bool sectioned = false;
    for (int i = 0; i < document->sections.count; i++)
        sectioned |= !document->sections.planes[i].disabled;
    SvViewpoint viewpoint = {0};
    sv_session_get_viewpoint(self->session, &viewpoint);
    size_t selected;
    sv_session_get_selection(self->session, &selected);

    g_simple_action_set_state(find(self, "orthographic"), g_variant_new_boolean(viewpoint.ortho_height > 0));
    g_simple_action_set_state(find(self, "section"), g_variant_new_boolean(sectioned));
    g_simple_action_set_state(find(self, "cutaway"), g_variant_new_boolean(document->sections.cutaway));
    g_simple_action_set_state(find(self, "style"),
                              g_variant_new_string(sv_style_info(document->look.style)->name));
    g_simple_action_set_enabled(find(self, "add-section"), document->sections.count < SV_MAX_SECTIONS);
    g_simple_action_set_enabled(find(self, "cutaway"), document->sections.count > 1);
    g_simple_action_set_enabled(find(self, "fit-selection"), selected > 0);
}

SvViewportActions *sv_viewport_actions_new(SvCanvas *canvas, SvNavigator *navigator)
{
    static const GActionEntry entries[] = {
        {.name = "fit", .activate = fit},
        {.name = "fit-selection", .activate = fit},
        {.name = "zoom-in", .activate = zoom},
        {.name = "zoom-out", .activate = zoom},
        {.name = "turn", .activate = turn, .parameter_type = "(ii)"},
        {.name = "look", .activate = look, .parameter_type = "s"},
        {.name = "recall", .activate = recall, .parameter_type = "s"},
        {.name = "forget", .activate = forget, .parameter_type = "s"},
        {.name = "orthographic", .state = "false", .change_state = set_orthographic},
        {.name = "add-section", .activate = add_section},
        {.name = "section", .state = "false", .change_state = set_sectioned},
        {.name = "cutaway", .state = "false", .change_state = set_cutaway},
        {.name = "style", .parameter_type = "s", .state = "''", .change_state = set_style},
        {.name = "grid", .state = "true", .change_state = set_switch},
        {.name = "drafts", .state = "true", .change_state = set_switch},
        {.name = "own-axes", .state = "false", .change_state = set_switch},
        {.name = "snap-grid", .state = "true", .change_state = set_switch},
        {.name = "snap-angles", .state = "true", .change_state = set_switch},
        {.name = "snap-faces", .state = "true", .change_state = set_switch},
        {.name = "engine", .parameter_type = "s", .state = "'auto'", .change_state = set_engine},
        {.name = "method", .parameter_type = "s", .state = "'auto'", .change_state = set_method},
    };
    static const char *const changes[] = {"document-changed", "viewpoint-changed", "selection-changed",
                                          "loaded"};

    SvViewportActions *self = g_object_new(SV_TYPE_VIEWPORT_ACTIONS, NULL);
    self->canvas = g_object_ref(canvas);
    self->navigator = g_object_ref(navigator);
    self->session = sv_canvas_get_session(canvas);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    sv_keyed_camera_install(G_ACTION_MAP(self), self->session, navigator);
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_object(self->session, changes[i], G_CALLBACK(follow_session), self,
                                G_CONNECT_SWAPPED);
    g_signal_connect_object(canvas, "shown", G_CALLBACK(follow_engine), self, G_CONNECT_SWAPPED);
    apply_switches(self);
    follow_session(self);
    return self;
}

static void sv_viewport_actions_finalize(GObject *object)
{
    g_clear_object(&SV_VIEWPORT_ACTIONS(object)->navigator);
    g_clear_object(&SV_VIEWPORT_ACTIONS(object)->canvas);
    G_OBJECT_CLASS(sv_viewport_actions_parent_class)->finalize(object);
}

static void sv_viewport_actions_class_init(SvViewportActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sv_viewport_actions_finalize;
}

static void sv_viewport_actions_init(SvViewportActions *self G_GNUC_UNUSED)
{
}
