#include "formats/mesh/gltf/gltf-motion.h"

#include "formats/mesh/gltf/gltf-channel.h"
#include "model/steps/step.h"

#include <string.h>

/* Blender samples every frame. Weights this close to the line between their neighbours need no step. */
#define STRAIGHT_WEIGHT 1e-5

static JsonObject **find_slot(SvGltfSamplers *samplers, const char *path)
{
    return strcmp(path, "translation") == 0 ? &samplers->translation
           : strcmp(path, "rotation") == 0  ? &samplers->rotation
           : strcmp(path, "scale") == 0     ? &samplers->scale
           : strcmp(path, "weights") == 0   ? &samplers->weights
                                            : NULL;
}

static void add_channel(SvGltf *gltf, JsonObject *animation, JsonObject *channel, GHashTable *table)
{
    JsonObject *target = sv_gltf_object(gltf, channel, "target");
    JsonObject *node = sv_gltf_follow(gltf, sv_gltf_member(target, "node"), "nodes");
    if (!node)
        return;
    if (!g_hash_table_contains(table, node))
        g_hash_table_insert(table, node, g_new0(SvGltfSamplers, 1));
    JsonObject **slot = find_slot(g_hash_table_lookup(table, node), sv_gltf_string(gltf, target, "path", ""));
    if (slot && *slot)
        sv_mesh_source_warn(gltf->source, "%s",
                            _("Where several animations move one node, only the first is read"));
    else if (slot)
        *slot = sv_gltf_item(gltf, sv_gltf_array(gltf, animation, "samplers"),
                             sv_gltf_size(gltf, channel, "sampler", 0), "samplers");
}

GHashTable *sv_gltf_list_samplers(SvGltf *gltf)
{
    GHashTable *table = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    JsonArray *animations = sv_gltf_array(gltf, gltf->root, "animations");
    for (guint i = 0; i < sv_gltf_length(animations); i++) {
        JsonObject *animation = sv_gltf_item(gltf, animations, i, "animations");
        JsonArray *channels = sv_gltf_array(gltf, animation, "channels");
        for (guint k = 0; k < sv_gltf_length(channels); k++)
            add_channel(gltf, animation, sv_gltf_item(gltf, channels, k, "channels"), table);
    }
    return table;
}

/* Placements */

/* In glTF's axes and units. */
typedef struct {
    double translation[3], rotation[4], scale[3];
} Pose;

static Pose read_pose(SvGltf *gltf, JsonObject *node)
{
    Pose pose = {.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
    sv_gltf_numbers(gltf, node, "translation", pose.translation, 3);
    sv_gltf_numbers(gltf, node, "rotation", pose.rotation, 4);
    sv_gltf_numbers(gltf, node, "scale", pose.scale, 3);
    return pose;
}

static SvVec3 pose_scale(const Pose *pose)
{
    return sv_vec3(pose->scale[0], pose->scale[2], pose->scale[1]);
}

/* Where the rotation takes each of our axes. */
static void pose_axes(const Pose *pose, SvVec3 axes[3])
{
    const SvVec3 vector = sv_gltf_direction(pose->rotation);
    const double scalar = pose->rotation[3], norm = sv_vec3_dot(vector, vector) + scalar * scalar;
    for (int i = 0; i < 3; i++) {
        const SvVec3 axis = sv_vec3(i == 0, i == 1, i == 2), across = sv_vec3_cross(vector, axis);
        const SvVec3 move = sv_vec3_add_scaled(sv_vec3_cross(vector, across), across, scalar);
        axes[i] = isnormal(norm) ? sv_vec3_add_scaled(axis, move, 2 / norm) : axis;
    }
}

SvAffine sv_gltf_node_transform(SvGltf *gltf, JsonObject *node)
{
    SvVec3 columns[4];
    double matrix[16];
    if (sv_gltf_numbers(gltf, node, "matrix", matrix, 16)) {
        columns[0] = sv_gltf_direction(matrix);
        columns[1] = sv_vec3_scale(sv_gltf_direction(matrix + 8), -1);
        columns[2] = sv_gltf_direction(matrix + 4);
        columns[3] = sv_gltf_point(matrix + 12);
    } else {
        const Pose pose = read_pose(gltf, node);
        pose_axes(&pose, columns);
        for (int i = 0; i < 3; i++)
            columns[i] = sv_vec3_scale(columns[i], pose_scale(&pose).at[i]);
        columns[3] = sv_gltf_point(pose.translation);
    }
    SvAffine transform;
    for (int i = 0; i < 12; i++)
        transform.m[i % 3][i / 3] = columns[i / 3].at[i % 3] + 0.0;
    return transform;
}

static SvVec3 wind_near(SvVec3 angles, SvVec3 last)
{
    for (int axis = 0; axis < 3; axis++)
        angles.at[axis] += 360 * round((last.at[axis] - angles.at[axis]) / 360);
    return angles;
}

/* Of all the angles that give the pose's rotation, those nearest to `last`. */
static SvVec3 pose_angles(const Pose *pose, SvVec3 last)
{
    SvVec3 axes[3];
    pose_axes(pose, axes);
    const SvVec3 one = wind_near(sv_rotation_degrees(axes), last);
    const SvVec3 other = wind_near(sv_vec3(one.x + 180, 180 - one.y, one.z + 180), last);
    return sv_vec3_distance(one, last) <= sv_vec3_distance(other, last) ? one : other;
}

SvTrack *sv_gltf_node_track(SvGltf *gltf, JsonObject *node, const SvGltfSamplers *samplers)
{
    g_auto(SvGltfChannel) translation = sv_gltf_channel_read(gltf, samplers->translation, 3, 3);
    g_auto(SvGltfChannel) rotation = sv_gltf_channel_read(gltf, samplers->rotation, 4, 4);
    g_auto(SvGltfChannel) scale = sv_gltf_channel_read(gltf, samplers->scale, 3, 3);
    g_autoptr(GArray) times =
        sv_gltf_channels_list_times(gltf, (SvGltfChannel[]){translation, rotation, scale}, 3);
    g_autofree SvKey *keys = g_new0(SvKey, times->len);
    Pose pose = read_pose(gltf, node);
    SvVec3 angles = {0};
    for (guint i = 0; i < times->len; i++) {
        keys[i].time = g_array_index(times, double, i);
        sv_gltf_channel_sample(&translation, keys[i].time, pose.translation);
        sv_gltf_channel_sample(&rotation, keys[i].time, pose.rotation);
        sv_gltf_channel_sample(&scale, keys[i].time, pose.scale);
        angles = pose_angles(&pose, angles);
        const SvVec3 parts[] = {sv_gltf_point(pose.translation), angles, pose_scale(&pose)};
        for (int k = 0; k < SV_KEY_VALUES; k++)
            keys[i].values[k] = parts[k / 3].at[k % 3];
    }
    return sv_track_new(keys, times->len);
}

/* Morphs */

typedef struct {
    SvGltf *gltf;
    const SvGltfMesh *mesh;
    size_t width;    /* the count of targets */
    GArray *steps;   /* SvStep */
    double *weights; /* where they end */
    double time;     /* and when */
} Morphing;

static bool has_weights(const Morphing *morphing, const double *weights)
{
    for (size_t k = 0; k < morphing->width; k++)
        if (weights[k] != morphing->weights[k])
            return false;
    return true;
}

static void morph_to(Morphing *morphing, const double *weights, double time)
{
    const bool moves = !has_weights(morphing, weights);
    if (morphing->steps->len == SV_MAX_STEPS)
        sv_gltf_fail(morphing->gltf, SV_ERROR_LIMIT, _("the morphs need more than the limit of %d steps"),
                     SV_MAX_STEPS);
    if ((!moves && time == morphing->time) ||
        !sv_gltf_afford(morphing->gltf,
                        sizeof(SvStep) / sizeof(double) + 3 * morphing->mesh->mesh->vertex_count))
        return;
    SvStep step = sv_step_new(moves ? SV_STEP_MORPH : SV_STEP_PAUSE);
    step.rule = SV_STEP_POSITIVE;
    step.seconds = time - morphing->time;
    step.target = moves ? sv_gltf_mesh_blend(morphing->gltf, morphing->mesh, weights) : NULL;
    g_array_append_val(morphing->steps, step);
    memcpy(morphing->weights, weights, morphing->width * sizeof *weights);
    morphing->time = time;
}

static void visit_targets(Morphing *morphing, const double *final)
{
    g_autofree double *weights = g_new0(double, morphing->width);
    const bool ends_on_blend = !has_weights(morphing, final);
    for (size_t k = 0; k < morphing->width && !morphing->gltf->error; k++) {
        weights[k] = 1;
        morph_to(morphing, weights, morphing->time + 1);
        weights[k] = 0;
    }
    if (ends_on_blend && !has_weights(morphing, final))
        morph_to(morphing, final, morphing->time + 1);
}

static void follow_weights(Morphing *morphing, const SvGltfChannel *channel)
{
    g_autoptr(GArray) times = sv_gltf_channels_list_times(morphing->gltf, channel, 1);
    g_autofree double *now = g_new0(double, morphing->width), *next = g_new0(double, morphing->width);
    sv_gltf_channel_sample(channel, 0, now);
    morph_to(morphing, now, 0);
    for (guint i = 0; i < times->len && !morphing->gltf->error; i++) {
        const double time = g_array_index(times, double, i);
        bool bends = i + 1 == times->len;
        sv_gltf_channel_sample(channel, time, now);
        if (!bends) {
            const double next_time = g_array_index(times, double, i + 1), *last = morphing->weights;
            const double share = (time - morphing->time) / (next_time - morphing->time);
            sv_gltf_channel_sample(channel, next_time, next);
            for (size_t k = 0; k < morphing->width; k++)
                bends |= fabs(last[k] + share * (next[k] - last[k]) - now[k]) > STRAIGHT_WEIGHT;
        }
        if (bends)
            morph_to(morphing, now, time);
    }
}

static void clear_step(gpointer step)
{
    sv_step_clear(step);
}

SvSteps *sv_gltf_morph_steps(SvGltf *gltf, const SvGltfMesh *mesh, const double *weights,
                             const SvGltfSamplers *samplers)
{
    const size_t width = mesh->targets->len;
    g_autoptr(GArray) steps = g_array_new(false, false, sizeof(SvStep));
    g_array_set_clear_func(steps, clear_step);
    g_autofree double *reached = g_new0(double, width);
    Morphing morphing = {gltf, mesh, width, steps, reached, 0};
    g_auto(SvGltfChannel) channel = sv_gltf_channel_read(gltf, samplers->weights, width, 1);
    if (channel.times)
        follow_weights(&morphing, &channel);
    else
        visit_targets(&morphing, weights);
    return gltf->error || steps->len == 0 ? NULL : sv_steps_new((const SvStep *)steps->data, steps->len);
}
