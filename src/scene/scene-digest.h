/* Recognises scenes that have the same solid because they are made of the same things. */
#pragma once

#include "base/digest.h"
#include "scene/scene.h"

/* Of the tree and its leaves, with their colours but not the ghosts. It reads every distinct surface. */
SvDigest sv_scene_digest(const SvScene *scene);
