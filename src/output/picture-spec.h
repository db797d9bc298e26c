/* A picture of a document, as the command line and the dialogs describe it. */
#pragma once

#include "evaluation/evaluation.h"
#include "render/picture.h"

enum {
    SV_DEFAULT_WIDTH = 1280,
    SV_DEFAULT_HEIGHT = 960,
    SV_DEFAULT_SAMPLES = 4,
};

#define SV_MAX_SCALE 32.0

/* What is left to be chosen so that the result fills the picture. */
typedef enum {
    SV_FIT_NOTHING,
    SV_FIT_ALL,      /* only the direction and the projection are given */
    SV_FIT_DISTANCE, /* the target is given too */
    SV_FIT_TARGET,   /* the eye is given, and looks at the middle of the result */
} SvFit;

typedef struct {
    SvViewpoint viewpoint;
    SvFit fit;
    bool keep_height; /* an orthographic height is given, and is not fitted */
} SvAim;

typedef struct {
    const SvDocument *document; /* it gives the look and the sections too */
    SvSceneParams scene;
    SvEngineParams engine;
    SvAim aim;
    bool document_camera; /* the document's camera at the time, if it has one, replaces `aim` */
    bool turning;         /* a fit holds for a whole turn about the vertical through the target */
    int width, height, samples;
    double scale; /* as in SvPicture */
    bool grid;
} SvPictureSpec;

/* The document at its end, through its own camera or else framed, at the default size. It borrows the
 * document, which may be NULL for now. */
SvPictureSpec sv_picture_spec_default(const SvDocument *document);

/* A standard view, framed. All but "default" are orthographic. Returns false for any other name. */
bool sv_aim_standard(const char *name, SvAim *aim);

/* The viewpoint that shows `extent`, from sv_extent_sample(). With `turning`, it does so all through a turn.
 */
SvViewpoint sv_aim_resolve(const SvAim *aim, const GArray *extent, double aspect, bool turning);

/* The aim that holds at the spec's time. */
SvAim sv_picture_spec_aim(const SvPictureSpec *spec);

/* Fills in `picture`, and returns the scene that it borrows. */
SvScene *sv_picture_spec_prepare(const SvPictureSpec *spec, SvPicture *picture);
