#include "render/trial.h"

#include "base/error.h"
#include "evaluation/evaluation.h"
#include "render/framing.h"

enum {
    CHECK_WIDTH = 200,
    CHECK_HEIGHT = 150,
    ALLOWED_PIXELS = 12, /* where a ray grazes an edge, rounding decides */
    ALLOWED_LEVELS = 10,
    MOST_FRAMES = 8,
    ENOUGH_MICROSECONDS = 100000,
};

#define ALLOWED_DEPTH 0.01

struct SvTrial {
    SvScene *scene;
    SvEngine *cpu;
};

static SvNode *add_leaf(SvNode *parent, SvNodeKind kind, SvShape shape, SvVec3 place)
{
    SvNode *leaf = sv_node_new(kind);
    leaf->shape = shape;
    leaf->placement.translation = place;
    sv_node_tessellate(leaf);
    sv_node_append(parent, leaf);
    return leaf;
}

/* A plate with flush holes and a hollow, and a ring of another colour that is a large concave mesh. */
static SvScene *make_scene(void)
{
    g_autoptr(SvDocument) document = sv_document_new();
    SvNode *plate = sv_node_new(SV_NODE_DIFFERENCE);
    add_leaf(plate, SV_NODE_BOX, (SvShape){.size = sv_vec3(60, 40, 8)}, sv_vec3(-30, -20, 0));
    add_leaf(plate, SV_NODE_SPHERE, (SvShape){.radius = 11, .sides = 32}, sv_vec3(28, -18, 9));
    for (int i = 0; i < 12; i++)
        add_leaf(plate, SV_NODE_CYLINDER,
                 (SvShape){.radius = 1.5, .second_radius = 1.5, .height = 8, .sides = 24},
                 sv_vec3(-26 + 4 * i, i % 2 ? -16 : 16, 0));
    sv_node_append(document->root, plate);

    SvNode *ring = add_leaf(document->root, SV_NODE_TORUS,
                            (SvShape){.radius = 10, .second_radius = 3, .sides = 96, .second_sides = 32},
                            sv_vec3(-6, 0, 12));
    ring->placement.rotation = sv_vec3(50, 10, 0);
    ring->has_colour = true;
    ring->colour = (SvColour){0.2, 0.5, 0.9, 1};
    return sv_scene_new(document, NULL);
}

SvTrial *sv_trial_new(void)
{
    SvTrial *trial = g_new(SvTrial, 1);
    *trial = (SvTrial){make_scene(), sv_engine_new(&(SvEngineParams){.kind = SV_ENGINE_CPU}, NULL)};
    return trial;
}

void sv_trial_free(SvTrial *trial)
{
    sv_scene_unref(trial->scene);
    sv_engine_free(trial->cpu);
    g_free(trial);
}

SvEngine *sv_trial_cpu(SvTrial *trial)
{
    return trial->cpu;
}

static SvPass make_pass(const SvTrial *trial, SvStyle style, const SvFrame *frame)
{
    const SvViewpoint viewpoint = {sv_vec3(55, -80, 62), sv_vec3(0, 0, 4), SV_DEFAULT_FOV, 0};
    SvPass pass = {.scene = trial->scene,
                   .camera = sv_camera_new(&viewpoint, frame->width, frame->height, trial->scene->bounds),
                   .sections = {.planes = {{sv_vec3(0.1, -1, 0.2), 17.3}}, .count = 1},
                   .look = sv_look_default(),
                   .scale = 1};
    pass.look.style = style;
    return pass;
}

static bool differ(const SvFrame *first, const SvFrame *second, size_t pixel)
{
    bool found = !(fabsf(first->depth[pixel] - second->depth[pixel]) <= ALLOWED_DEPTH);
    for (int shift = 0; shift < 32; shift += 8)
        found |= abs((int)(first->colour[pixel] >> shift & 255) -
                     (int)(second->colour[pixel] >> shift & 255)) > ALLOWED_LEVELS;
    return found;
}

static bool check_style(SvTrial *trial, SvEngine *engine, SvStyle style, GError **error)
{
    const SvPlanes planes = SV_PLANE_COLOUR | SV_PLANE_DEPTH;
    const bool has_lines = engine->draws_lines && sv_style_info(style)->has_lines;
    g_autoptr(SvFrame) expected = sv_frame_new(CHECK_WIDTH, CHECK_HEIGHT, planes);
    g_autoptr(SvFrame) frame =
        sv_frame_new(CHECK_WIDTH, CHECK_HEIGHT, planes | (has_lines ? SV_PLANE_LINES : 0));
    const SvPass pass = make_pass(trial, style, frame);
    if (!sv_engine_draw(trial->cpu, &pass, expected, error) || !sv_engine_draw(engine, &pass, frame, error))
        return false;

    size_t wrong = 0, inked = 0;
    for (size_t pixel = 0; pixel < (size_t)CHECK_WIDTH * CHECK_HEIGHT; pixel++) {
        wrong += differ(expected, frame, pixel);
        inked += has_lines && frame->lines[pixel] > 0;
    }
    if (wrong > ALLOWED_PIXELS + engine->stats.lost_fragments)
        g_set_error(error, SV_ERROR, SV_ERROR_FAILED,
                    _("The OpenGL driver drew %zu pixels of a test scene wrongly"), wrong);
    else if (has_lines && (inked < CHECK_WIDTH || inked > CHECK_WIDTH * CHECK_HEIGHT / 2))
        g_set_error_literal(error, SV_ERROR, SV_ERROR_FAILED,
                            _("The OpenGL driver drew the lines of a test scene wrongly"));
    else
        return true;
    return false;
}

bool sv_trial_check(SvTrial *trial, SvEngine *engine, GError **error)
{
    return check_style(trial, engine, SV_STYLE_EDGES, error) &&
           check_style(trial, engine, SV_STYLE_XRAY, error);
}

/* The best of a few frames, after one that compiles the shaders and finds the room. */
static bool time_style(SvTrial *trial, SvEngine *engine, SvStyle style, SvFrame *frame, double *milliseconds,
                       GError **error)
{
    const SvPass pass = make_pass(trial, style, frame);
    if (!sv_engine_draw(engine, &pass, frame, error))
        return false;
    const gint64 start = g_get_monotonic_time();
    gint64 best = G_MAXINT64, now = start;
    for (int i = 0; i < MOST_FRAMES && now - start < ENOUGH_MICROSECONDS; i++) {
        const gint64 begun = now;
        if (!sv_engine_draw(engine, &pass, frame, error))
            return false;
        now = g_get_monotonic_time();
        best = MIN(best, now - begun);
    }
    *milliseconds = (double)best / 1000;
    return true;
}

bool sv_trial_time(SvTrial *trial, SvEngine *engine, int width, int height, SvTrialTimes *times,
                   GError **error)
{
    g_autoptr(SvFrame) frame = sv_frame_new(width, height, SV_PLANE_COLOUR | SV_PLANE_DEPTH);
    return time_style(trial, engine, SV_STYLE_SHADED, frame, &times->opaque, error) &&
           time_style(trial, engine, SV_STYLE_XRAY, frame, &times->see_through, error);
}
