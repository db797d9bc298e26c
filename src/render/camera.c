#include "render/camera.h"

/* Where rays start, as a share of the distance to the origin. */
#define NEAR_SHARE 1e-4

SvCamera sv_camera_new(const SvViewpoint *viewpoint, int width, int height, SvBounds bounds)
{
    SvCamera camera = {.width = width, .height = height};
    const SvVec3 sight = sv_vec3_sub(viewpoint->target, viewpoint->eye);
    camera.forward = sv_vec3_unit(sight);
    const SvVec3 side = sv_vec3_cross(camera.forward, sv_vec3(0, 0, 1));
    camera.right = sv_vec3_length(side) > 1e-12 ? sv_vec3_unit(side) : sv_vec3(1, 0, 0);
    camera.up = sv_vec3_cross(camera.right, camera.forward);

    camera.distance = sv_vec3_length(sight);
    if (!sv_bounds_is_empty(bounds)) {
        const double middle =
            sv_vec3_dot(sv_vec3_sub(sv_bounds_centre(bounds), viewpoint->eye), camera.forward);
        const double reach = sv_vec3_dot(sv_bounds_size(bounds), sv_vec3_abs(camera.forward)) / 2;
        if (middle + reach > 0)
            camera.distance = CLAMP(camera.distance, middle - reach, middle + reach);
    }
    camera.origin = sv_vec3_add_scaled(viewpoint->eye, camera.forward, camera.distance);

    const bool orthographic = viewpoint->ortho_height > 0;
    camera.convergence = orthographic ? 0 : 1 / camera.distance;
    camera.pixel_size =
        (orthographic ? viewpoint->ortho_height : 2 * camera.distance * tan(viewpoint->fov * G_PI / 360)) /
        height;
    camera.near = camera.distance * (NEAR_SHARE - 1);
    return camera;
}

SvAffine sv_camera_transform(const SvCamera *camera)
{
    const SvVec3 axes[3] = {camera->right, camera->up, camera->forward};
    SvAffine transform;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            transform.m[row][column] = axes[row].at[column];
        transform.m[row][3] = -sv_vec3_dot(axes[row], camera->origin);
    }
    return transform;
}

SvVec2 sv_camera_plane_point(const SvCamera *camera, double x, double y)
{
    return (SvVec2){(x - camera->width / 2.0) * camera->pixel_size,
                    (camera->height / 2.0 - y) * camera->pixel_size};
}

SvRay sv_camera_ray(const SvCamera *camera, double x, double y)
{
    const SvVec2 plane = sv_camera_plane_point(camera, x, y);
    const SvVec3 aside = sv_vec3_add_scaled(sv_vec3_scale(camera->right, plane.x), camera->up, plane.y);
    const SvVec3 direction = sv_vec3_add_scaled(camera->forward, aside, camera->convergence);
    return (SvRay){sv_vec3_add_scaled(sv_vec3_add(camera->origin, aside), direction, -camera->distance),
                   sv_vec3_unit(direction)};
}

double sv_camera_pixel_size_at(const SvCamera *camera, double depth)
{
    return camera->pixel_size * (camera->convergence > 0 ? depth * camera->convergence : 1);
}

bool sv_camera_project(const SvCamera *camera, SvVec3 point, SvVec3 *projected)
{
    const SvVec3 offset = sv_vec3_sub(point, camera->origin);
    const double depth = sv_vec3_dot(offset, camera->forward) + camera->distance;
    const double pixel = sv_camera_pixel_size_at(camera, depth);
    if (!(pixel > 0))
        return false;
    *projected = sv_vec3(camera->width / 2.0 + sv_vec3_dot(offset, camera->right) / pixel,
                         camera->height / 2.0 - sv_vec3_dot(offset, camera->up) / pixel, depth);
    return true;
}
