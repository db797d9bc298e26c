/* What the viewport asks to see, and the picture that it gets. Both are constant and counted by reference, so
 * they pass freely between the UI thread and the one that paints. */
#pragma once

#include "interaction/grip.h"
#include "render/engine.h"

typedef struct {
    SvDocument *document;
    double time;
    GArray *selection, *isolation; /* of SvNodeId */
    bool has_viewpoint;            /* without one, the result is framed */
    SvViewpoint viewpoint;
    int width, height; /* in the widget's pixels */
    int density;       /* the screen's pixels for one of those */
    bool grid, dark, hides_selection;
    bool full_size;        /* never lower the resolution */
    SvEngineParams engine; /* its method is a static string */
    unsigned revision;     /* when it changes, the scene is built again even from the same document */
} SvPaintRequest;

typedef struct {
    SvPaintRequest *request;
    SvScene *scene;
    SvGrip *grip; /* NULL without a selection */
    SvViewpoint viewpoint;
    SvSections sections;

    GBytes *pixels; /* of SvPixel; NULL when painting failed */
    int width, height;
    bool final;          /* nothing better will follow for this request */
    double milliseconds; /* of the latest picture of one sample, with the building of its scene */
    double resolution;   /* of that picture, as a share of the screen's */
    SvEngineKind engine;
    char *method;
    uint64_t lost_fragments;
    GError *error; /* why painting failed, or why another engine stood in */
} SvRendering;

/* Both start zeroed. */
SvPaintRequest *sv_paint_request_new(void);
SvPaintRequest *sv_paint_request_ref(const SvPaintRequest *request);
void sv_paint_request_unref(SvPaintRequest *request);

SvRendering *sv_rendering_new(void);
void sv_rendering_unref(SvRendering *rendering);

/* Whether two requests show one solid, though perhaps not in the same way. */
bool sv_paint_request_same_solid(const SvPaintRequest *a, const SvPaintRequest *b);

GArray *sv_ids_copy(const SvNodeId *ids, size_t count);
bool sv_ids_equal(const GArray *list, const SvNodeId *ids, size_t count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvPaintRequest, sv_paint_request_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SvRendering, sv_rendering_unref)
