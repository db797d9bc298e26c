/* The switch between the free camera and the document's keyed one.
 *
 * While it is on, the session's viewpoint follows the keys. Whatever moves the view takes it over as the free
 * camera, and so turns the switch off. Switching off by hand goes back to where the free camera was left. */
#pragma once

#include "app/viewport/navigator.h"

/* Adds two actions: the switch "keyed-camera", and "follow-keys", which turns it on. */
void sv_keyed_camera_install(GActionMap *actions, SvSession *session, SvNavigator *navigator);

bool sv_session_shows_keyed_camera(SvSession *session);
