#include "app/viewport/keyed-camera.h"

/* It belongs to its action. */
typedef struct {
    SvSession *session;
    SvNavigator *navigator;
    bool is_on;
    SvViewpoint free; /* while it is on */
} KeyedCamera;

static KeyedCamera *camera_of(GSimpleAction *action)
{
    return g_object_get_data(G_OBJECT(action), "camera");
}

static void set_on(GSimpleAction *action, bool on)
{
    camera_of(action)->is_on = on;
    g_simple_action_set_state(action, g_variant_new_boolean(on));
}

/* Returns false when the camera has no keys. */
static bool get_keyed(SvSession *session, SvViewpoint *viewpoint)
{
    const SvDocument *document = sv_session_get_document(session);
    return document->viewpoint_track &&
           sv_document_viewpoint(document, sv_session_get_time(session), viewpoint);
}

static bool shows(SvSession *session, const SvViewpoint *viewpoint)
{
    SvViewpoint shown;
    return sv_session_get_viewpoint(session, &shown) && sv_viewpoint_equal(&shown, viewpoint);
}

static void follow_keys(GSimpleAction *action)
{
    const KeyedCamera *camera = camera_of(action);
    SvViewpoint keyed;
    const bool has_keys = get_keyed(camera->session, &keyed);
    g_simple_action_set_enabled(action, has_keys);
    if (!has_keys)
        set_on(action, false);
    else if (camera->is_on && !shows(camera->session, &keyed))
        sv_session_set_viewpoint(camera->session, &keyed);
}

bool sv_session_shows_keyed_camera(SvSession *session)
{
    SvViewpoint keyed;
    return get_keyed(session, &keyed) && shows(session, &keyed);
}

static void on_viewpoint_changed(GSimpleAction *action)
{
    if (!sv_session_shows_keyed_camera(camera_of(action)->session))
        set_on(action, false);
}

static void switch_on(GSimpleAction *action)
{
    KeyedCamera *camera = camera_of(action);
    if (camera->is_on || !get_keyed(camera->session, &camera->free))
        return;
    sv_navigator_stop(camera->navigator);
    sv_session_get_viewpoint(camera->session, &camera->free);
    set_on(action, true);
    follow_keys(action);
}

static void on_switched(GSimpleAction *action, GVariant *state)
{
    const KeyedCamera *camera = camera_of(action);
    if (g_variant_get_boolean(state)) {
        switch_on(action);
    } else if (camera->is_on) {
        set_on(action, false);
        sv_navigator_go_to(camera->navigator, &camera->free);
    }
}

/* A document opens through its keyed camera. The viewpoint that it has beside the keys is the free one. */
static void on_loaded(GSimpleAction *action)
{
    KeyedCamera *camera = camera_of(action);
    const SvDocument *document = sv_session_get_document(camera->session);
    set_on(action, get_keyed(camera->session, &camera->free));
    if (document->has_viewpoint)
        camera->free = document->viewpoint;
    follow_keys(action);
}

static void free_camera(gpointer data)
{
    KeyedCamera *camera = data;
    g_object_unref(camera->navigator);
    g_object_unref(camera->session);
    g_free(camera);
}

void sv_keyed_camera_install(GActionMap *actions, SvSession *session, SvNavigator *navigator)
{
    g_autoptr(GSimpleAction) action =
        g_simple_action_new_stateful("keyed-camera", NULL, g_variant_new_boolean(FALSE));
    g_autoptr(GSimpleAction) follow = g_simple_action_new("follow-keys", NULL);
    KeyedCamera *camera = g_new(KeyedCamera, 1);
    *camera = (KeyedCamera){.session = g_object_ref(session), .navigator = g_object_ref(navigator)};
    g_object_set_data_full(G_OBJECT(action), "camera", camera, free_camera);
    g_signal_connect(action, "change-state", G_CALLBACK(on_switched), NULL);
    g_signal_connect_object(follow, "activate", G_CALLBACK(switch_on), action, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "time-changed", G_CALLBACK(follow_keys), action, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "document-changed", G_CALLBACK(follow_keys), action, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "viewpoint-changed", G_CALLBACK(on_viewpoint_changed), action,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "loaded", G_CALLBACK(on_loaded), action, G_CONNECT_SWAPPED);
    g_action_map_add_action(actions, G_ACTION(action));
    g_action_map_add_action(actions, G_ACTION(follow));
    on_loaded(action);
}
