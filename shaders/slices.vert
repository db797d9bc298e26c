/* The sorted geometry of hybrid layer peeling: a quad for each slice, as wide as the scene. */

layout(location = 0) uniform vec3 lowest_corner; /* of slice 0, in camera space */
layout(location = 1) uniform vec3 spacing;       /* the quads' size in X and Y, and the step up Z */
layout(location = 2) uniform int first_above;    /* the lowest slice that is above the eye */

flat out int slice;

void main()
{
    /* A ray meets only slices above the eye or only ones below it, so each kind is drawn away from it. */
    slice = gl_InstanceID < settings.slice_count - first_above ? first_above + gl_InstanceID : settings.slice_count - 1 - gl_InstanceID;
    vec3 point = lowest_corner + mat3(world_axes[0].xyz, world_axes[1].xyz, world_axes[2].xyz) *
                                     (spacing * vec3(gl_VertexID & 1, gl_VertexID >> 1, slice));
    vec2 pixels = point.xy / vec2(settings.pixel_size, -settings.pixel_size) + (picture_middle - vec2(tile.origin) - NUDGE) * divisor(point.z);
    gl_Position = vec4(2.0 * pixels / vec2(tile.size) - divisor(point.z), 0.0, divisor(point.z));
}
