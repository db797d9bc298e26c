/* Drawing a document with an engine, and comparing the frames. */
#pragma once

#include "render/engine.h"

/* A document that is seen from straight above in an orthographic view 20 high, from z = 100. */
SvDocument *sv_frames_document(void);

/* Draws with the document's own camera, sections and look. Fails the test on an error. */
SvFrame *sv_frames_draw(SvEngine *engine, const SvDocument *document, int width, int height, SvPlanes planes);

/* The same with a scene of the document that the caller keeps, as the window does while it orbits. */
SvFrame *sv_frames_draw_scene(SvEngine *engine, const SvDocument *document, const SvScene *scene, int width,
                              int height, SvPlanes planes);

/* The pixels where a channel of the colour differs by more than `levels`, or the depth by more than 0.001. */
int sv_frames_differences(const SvFrame *first, const SvFrame *second, int levels);
