#include "tests/support/judge.h"

#include "shaders/common.h"
#include "tests/support/reference.h"

#include "evaluation/evaluation.h"
#include "shaders/crossing.h"
#include "shaders/light.h"
#include "shaders/palette.h"

#include <check.h>

/* A ray may miss its pixel's centre by this share of a pixel. Near an edge, either side is then right. */
#define AIM 0.02

/* In millimetres, for floats in a scene 100 across. A skin or a lost layer is out by a whole cell. */
#define DEPTH_TOLERANCE 2e-4

/* Rays start this share of the camera's distance ahead of the eye, which is less than this. */
#define NEAR_LIMIT 0.02

enum {
    WIDTH = 44, /* neither is a whole number of tiles */
    HEIGHT = 35,
    COLOUR_TOLERANCE = 3,
};

/* A picture, and the reference that it is held to. */
typedef struct {
    SvReference *reference;
    SvFrame *frame;
    SvViewpoint viewpoint;
    SvVec3 right, up, forward;
} Trial;

typedef struct {
    SvVec3 origin, direction; /* a distance along this direction is a depth */
} Sight;

typedef bool (*PixelTest)(const Trial *trial, size_t pixel, Sight sight);

SvEngine *sv_judge_engine(SvEngineKind kind, const char *method)
{
    g_autoptr(GError) error = NULL;
    SvEngine *engine = sv_engine_new(&(SvEngineParams){.kind = kind, .method = method}, &error);
    ck_assert_msg(engine, "%s", error ? error->message : "");
    return engine;
}

static SvFrame *draw(SvEngine *engine, const SvDocument *document, int width, int height)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SvScene) scene = sv_scene_new(document, NULL);
    SvFrame *frame = sv_frame_new(width, height, SV_PLANE_COLOUR | SV_PLANE_DEPTH | SV_PLANE_SURFACE);
    const SvPass pass = {.scene = scene,
                         .camera = sv_camera_new(&document->viewpoint, width, height, scene->bounds),
                         .sections = document->sections,
                         .look = document->look,
                         .scale = 1};
    const bool drawn = sv_engine_draw(engine, &pass, frame, &error);
    ck_assert_msg(drawn, "%s", error ? error->message : "");
    ck_assert_uint_eq(engine->stats.lost_fragments, 0);
    return frame;
}

static double pixel_size(const Trial *trial, double depth)
{
    const SvViewpoint *view = &trial->viewpoint;
    return (view->ortho_height > 0 ? view->ortho_height : 2 * depth * tan(view->fov * G_PI / 360)) / HEIGHT;
}

static Sight aim(const Trial *trial, double x, double y)
{
    const double size = pixel_size(trial, 1);
    const SvVec3 aside = sv_vec3_add_scaled(sv_vec3_scale(trial->right, (x - WIDTH / 2.0) * size), trial->up,
                                            (HEIGHT / 2.0 - y) * size);
    if (trial->viewpoint.ortho_height > 0)
        return (Sight){sv_vec3_add(trial->viewpoint.eye, aside), trial->forward};
    return (Sight){trial->viewpoint.eye, sv_vec3_add(trial->forward, aside)};
}

static SvVec3 to_camera(const Trial *trial, SvVec3 v)
{
    return sv_vec3(sv_vec3_dot(v, trial->right), sv_vec3_dot(v, trial->up), sv_vec3_dot(v, trial->forward));
}

static int channel(SvPixel pixel, int index)
{
    return ((const uint8_t *)&pixel)[index];
}

/* Whatever the light, the strong channels of a test colour stay above its weak ones. */
static bool has_hue(SvPixel pixel, SvColour colour)
{
    const double wanted[3] = {colour.red, colour.green, colour.blue};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++)
            if (wanted[i] > wanted[k] && channel(pixel, i) < channel(pixel, k) + 20)
                return false;
    return channel(pixel, 3) == 255;
}

static bool shows_first_hit(const Trial *trial, size_t pixel, Sight sight)
{
    const SvFrame *frame = trial->frame;
    SvChange hit;
    if (!sv_reference_first_hit(trial->reference, sight.origin, sight.direction, &hit))
        return frame->depth[pixel] == 0 && frame->colour[pixel] == 0;
    if (frame->depth[pixel] <= 0 || !has_hue(frame->colour[pixel], hit.colour))
        return false;
    if (hit.distance == 0)
        return frame->depth[pixel] < NEAR_LIMIT;

    const double facing = fabs(sv_vec3_dot(hit.normal, sight.direction));
    const double slack = (AIM * pixel_size(trial, hit.distance) + DEPTH_TOLERANCE) / facing;
    return fabs(frame->depth[pixel] - hit.distance) <= slack &&
           sv_vec3_distance(sv_normal_unpack(frame->normals[pixel]), to_camera(trial, hit.normal)) < 0.01;
}

static bool same_material(const SvChange *a, const SvChange *b)
{
    return !a->material == !b->material && a->colour.red == b->colour.red &&
           a->colour.green == b->colour.green && a->colour.blue == b->colour.blue &&
           a->colour.alpha == b->colour.alpha;
}

/* Each change of colour is one coat, of the material behind it or else of that in front. Where hatching is
 * involved, only the opacity is compared. */
static bool shows_blend(const Trial *trial, size_t pixel, Sight sight)
{
    g_autoptr(GArray) changes = sv_reference_cast(trial->reference, sight.origin, sight.direction);
    const SvChange *before = &(SvChange){0};
    double sum[4] = {0};
    bool hatched = false;
    for (unsigned i = 0; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i);
        if (same_material(before, change))
            continue;
        const SvColour colour = change->material ? change->colour : before->colour;
        const SvVec3 n = to_camera(trial, change->normal);
        const double light = sv_light(n.x, n.y, n.z), gloss = sv_gloss(n.x, n.y, n.z);
        const double coat[4] = {colour.red * light + gloss, colour.green * light + gloss,
                                colour.blue * light + gloss, 1};
        const double weight = (1 - sum[3]) * colour.alpha;
        for (int k = 0; k < 4; k++)
            sum[k] += weight * fmin(coat[k], 1);
        hatched |= change->cap;
        before = change;
    }
    for (int k = hatched ? 3 : 0; k < 4; k++)
        if (fabs(channel(trial->frame->colour[pixel], k) - 255 * sum[k]) > COLOUR_TOLERANCE)
            return false;
    return true;
}

/* A ray that grazes an edge meets two faces at one depth, as far as floats can tell. An engine then rightly
 * blends one coat, where the rays on either side have none or two. */
static bool grazes_an_edge(const Trial *trial, int x, int y)
{
    const Sight sight = aim(trial, x + 0.5 + SV_RAY_NUDGE_X, y + 0.5 + SV_RAY_NUDGE_Y);
    g_autoptr(GArray) changes = sv_reference_cast(trial->reference, sight.origin, sight.direction);
    for (unsigned i = 1; i < changes->len; i++) {
        const SvChange *change = &g_array_index(changes, SvChange, i);
        if (change->distance - change[-1].distance < DEPTH_TOLERANCE)
            return true;
    }
    return false;
}

static bool passes_nearby(const Trial *trial, int x, int y, PixelTest test)
{
    for (int i = 0; i < 9; i++) {
        const double reach = i == 0 ? 0 : AIM;
        const Sight sight =
            aim(trial, x + 0.5 + reach * cos(i * G_PI / 4), y + 0.5 + reach * sin(i * G_PI / 4));
        if (test(trial, (size_t)y * WIDTH + x, sight))
            return true;
    }
    return test == shows_blend && grazes_an_edge(trial, x, y);
}

static void report(const Trial *trial, const char *label, int x, int y)
{
    const Sight sight = aim(trial, x + 0.5, y + 0.5);
    SvChange hit = {0};
    sv_reference_first_hit(trial->reference, sight.origin, sight.direction, &hit);
    const SvPixel pixel = trial->frame->colour[y * WIDTH + x];
    const SvVec3 drawn = sv_normal_unpack(trial->frame->normals[y * WIDTH + x]),
                 right = to_camera(trial, hit.normal);
    ck_abort_msg("%s, pixel %d %d: depth %.5f, normal %.2f %.2f %.2f, colour %d %d %d %d; "
                 "the reference first meets depth %.5f, normal %.2f %.2f %.2f, material %.1f %.1f %.1f %.1f",
                 label, x, y, trial->frame->depth[y * WIDTH + x], drawn.x, drawn.y, drawn.z,
                 channel(pixel, 0), channel(pixel, 1), channel(pixel, 2), channel(pixel, 3), hit.distance,
                 right.x, right.y, right.z, hit.colour.red, hit.colour.green, hit.colour.blue,
                 hit.colour.alpha);
}

/* Draws one document and holds it to the reference of another, or the same. Returns the share covered. */
static double judge(SvEngine *engine, const SvDocument *drawn, const SvDocument *meant, PixelTest test,
                    const char *name, unsigned seed)
{
    g_autoptr(SvReference) reference = sv_reference_new(meant, 0);
    g_autoptr(SvFrame) frame = draw(engine, drawn, WIDTH, HEIGHT);
    Trial trial = {.reference = reference, .frame = frame, .viewpoint = meant->viewpoint};
    trial.forward = sv_vec3_unit(sv_vec3_sub(meant->viewpoint.target, meant->viewpoint.eye));
    trial.right = sv_vec3_unit(sv_vec3_cross(trial.forward, sv_vec3(0, 0, 1)));
    trial.up = sv_vec3_cross(trial.right, trial.forward);

    g_autofree char *label = g_strdup_printf("%s, %s seed %u", engine->method, name, seed);
    double covered = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            if (!passes_nearby(&trial, x, y, test))
                report(&trial, label, x, y);
            covered += frame->depth[y * WIDTH + x] > 0;
        }
    return covered / (WIDTH * HEIGHT);
}

static unsigned soaked(unsigned seed_count)
{
    const char *factor = g_getenv("SELVAGE_SOAK");
    return seed_count * (factor ? (unsigned)g_ascii_strtoull(factor, NULL, 10) : 1);
}

void sv_judge_random_trees(SvEngine *engine, SvTreeKind kind, unsigned seed_count)
{
    double covered = 0;
    for (unsigned seed = 0; seed < soaked(seed_count); seed++) {
        g_autoptr(SvDocument) document = sv_random_document(kind, seed);
        covered += judge(engine, document, document, shows_first_hit, sv_tree_kind_name(kind), seed);
    }
    ck_assert_double_gt(covered / soaked(seed_count), 0.1);
}

static void make_translucent(SvNode *node, GRand *random)
{
    static const double opacities[] = {0.2, 0.4, 0.6, 1};

    node->colour.alpha = opacities[g_rand_int_range(random, 0, G_N_ELEMENTS(opacities))];
    for (size_t i = 0; i < node->child_count; i++)
        make_translucent(node->children[i], random);
}

/* The first operand of a difference keeps its place. */
static void shuffle_children(SvNode *node, GRand *random)
{
    const int first = node->kind == SV_NODE_DIFFERENCE;
    for (int i = (int)node->child_count - 1; i > first; i--) {
        const int other = g_rand_int_range(random, first, i + 1);
        SvNode *child = node->children[i];
        node->children[i] = node->children[other];
        node->children[other] = child;
    }
}

/* Blocks that touch, each a glass sleeve with a pin that fills its bore. No two parts overlap, so their order
 * must not matter. */
static SvDocument *touching_parts(unsigned seed, unsigned shuffle)
{
    SvDocument *document = sv_random_document(SV_TREE_FLUSH, seed);
    SvNode *root = sv_node_new(SV_NODE_UNION);
    root->placement = document->root->placement;
    sv_document_set_root(document, root);
    for (unsigned i = 0; i < 8; i++) {
        const SvVec3 corner = sv_vec3(i & 1 ? 0 : -11.1, i & 2 ? 0 : -11.1, i & 4 ? 0 : -11.1);
        const SvVec3 bore = sv_vec3_add(corner, sv_vec3(3.7, 3.7, 0)), pin_size = sv_vec3(3.7, 3.7, 11.1);
        SvNode *sleeve = sv_node_new(SV_NODE_DIFFERENCE), *pin = sv_test_box(bore, pin_size);
        sv_node_append(sleeve, sv_test_box(corner, sv_vec3(11.1, 11.1, 11.1)));
        sv_node_append(sleeve, sv_test_box(bore, pin_size));
        sv_test_paint(sleeve, i, 0.2);
        sv_test_paint(pin, i + 3, i % 2 ? 1 : 0.6);
        sv_node_append(root, sleeve);
        sv_node_append(root, pin);
    }
    g_autoptr(GRand) random = g_rand_new_with_seed(shuffle);
    if (shuffle > 0)
        shuffle_children(root, random);
    return document;
}

void sv_judge_transparency(SvEngine *engine, unsigned seed_count)
{
    double covered = 0;
    for (unsigned seed = 0; seed < soaked(seed_count); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(SvDocument) tree = sv_random_document(SV_TREE_FLUSH, seed);
        make_translucent(tree->root, random);
        covered += judge(engine, tree, tree, shows_blend, "translucent", seed);

        g_autoptr(SvDocument) ordered = touching_parts(seed, 0), shuffled = touching_parts(seed, seed + 1);
        covered += judge(engine, shuffled, ordered, shows_blend, "shuffled", seed);
    }
    ck_assert_double_gt(covered / soaked(seed_count), 0.2);
}

/* With one colour throughout, no order of the operands may matter. With `random`, they are shuffled. */
static void make_uniform(SvNode *node, double alpha, GRand *random)
{
    sv_test_paint(node, 0, alpha);
    if (random)
        shuffle_children(node, random);
    for (size_t i = 0; i < node->child_count; i++)
        make_uniform(node->children[i], alpha, random);
}

void sv_judge_xray(SvEngine *engine, SvTreeKind kind, unsigned seed_count)
{
    double covered = 0;
    for (unsigned seed = 0; seed < soaked(seed_count); seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(SvDocument) glass = sv_random_document(kind, seed),
                              shuffled = sv_random_document(kind, seed);
        make_uniform(glass->root, SV_XRAY_OPACITY, NULL);
        make_uniform(shuffled->root, 1, random);
        shuffled->look.style = SV_STYLE_XRAY;
        covered += judge(engine, shuffled, glass, shows_blend, "x-ray", seed);
    }
    ck_assert_double_gt(covered / soaked(seed_count), 0.1);
}

enum {
    STACKED_LAYERS = 1000,
    COPLANAR_FACES = 300,
};

#define LAYER_HEIGHT 0.03
#define LAST_CUT 2.0

static SvNode *slab(double top, double height, double half_width)
{
    return sv_test_box(sv_vec3(-half_width, -half_width, top - height),
                       sv_vec3(2 * half_width, 2 * half_width, height));
}

/* Flush slabs from z = 0 down: separate leaves, or the shells of one concave mesh. */
static SvNode *stack(bool one_mesh)
{
    SvNode *node = sv_node_new(one_mesh ? SV_NODE_MESH : SV_NODE_UNION);
    node->mesh = one_mesh ? sv_mesh_new(0, 0) : NULL;
    for (int i = 0; i < STACKED_LAYERS; i++) {
        g_autoptr(SvNode) layer = slab(-i * LAYER_HEIGHT, LAYER_HEIGHT, 11 + i % 3);
        const SvAffine place = sv_node_transform(layer, 0);
        if (one_mesh) {
            sv_mesh_transform(layer->mesh, &place);
            sv_mesh_append(node->mesh, layer->mesh);
        } else {
            sv_node_append(node, sv_node_ref(layer));
        }
    }
    return node;
}

/* A block less the stack, and less the common part of many boxes whose tops are flush with its bottom. */
static SvDocument *deep_pixels(bool one_mesh)
{
    SvDocument *document = sv_document_new();
    SvNode *difference = sv_node_new(SV_NODE_DIFFERENCE), *common = sv_node_new(SV_NODE_INTERSECTION);
    for (int i = 0; i < COPLANAR_FACES; i++)
        sv_node_append(common, slab(-STACKED_LAYERS * LAYER_HEIGHT, LAST_CUT + 0.01 * i, 11 + 0.01 * i));
    sv_node_append(difference, slab(0, 50, 10));
    sv_node_append(difference, stack(one_mesh));
    sv_node_append(difference, common);
    difference->placement.rotation = sv_vec3(23, 37, 11);
    sv_node_append(document->root, difference);

    const SvAffine turn = sv_node_transform(difference, 0);
    document->viewpoint = (SvViewpoint){sv_affine_point(&turn, sv_vec3(0, 0, 10)), sv_vec3(0, 0, 0), 30, 4};
    document->look.style = SV_STYLE_SHADED;
    return document;
}

static void judge_deep_pixels(SvEngine *engine, bool see_through)
{
    for (int one_mesh = 0; one_mesh < 2; one_mesh++) {
        g_autoptr(SvDocument) document = deep_pixels(one_mesh);
        if (see_through)
            document->look.style = SV_STYLE_XRAY;
        g_autoptr(SvFrame) frame = draw(engine, document, 3, 2);
        for (int i = 0; i < frame->width * frame->height; i++)
            ck_assert_double_eq_tol(frame->depth[i], 10 + STACKED_LAYERS * LAYER_HEIGHT + LAST_CUT, 1e-3);
    }
}

void sv_judge_deep_pixels(SvEngine *engine)
{
    judge_deep_pixels(engine, false);
    if (engine->kind == SV_ENGINE_CPU) /* which has another walk for this */
        judge_deep_pixels(engine, true);
}
