/* A viewpoint fitted to a picture: the rays of its pixels.
 *
 * Camera space has x right, y up and t forward, which is left-handed. Its origin is on the view axis, inside
 * the scene's range of depths, so that its floats stay small wherever the model and the eye are. The ray of
 * the point (u, v) of the plane t = 0 is (u (1 + k t), v (1 + k t), t), where k is the convergence. */
#pragma once

#include "scene/ray.h"

typedef struct {
    int width, height; /* of the whole picture */
    SvVec3 origin, right, up, forward;
    double distance;    /* from the eye to the origin: a pixel's depth is t + distance */
    double convergence; /* 1 / distance, or 0 when orthographic */
    double pixel_size;  /* in the plane t = 0 */
    double near;        /* the t at which rays start, just ahead of the eye */
} SvCamera;

/* `bounds` holds what will be drawn, and may be empty. It affects precision, never the rays. */
SvCamera sv_camera_new(const SvViewpoint *viewpoint, int width, int height, SvBounds bounds);

/* From the world to camera space. */
SvAffine sv_camera_transform(const SvCamera *camera);

/* Picture coordinates run right and down from the top left corner; pixel centres are at halves. */
SvVec2 sv_camera_plane_point(const SvCamera *camera, double x, double y);

/* The world ray through a point of the picture. It starts in the plane of the eye. */
SvRay sv_camera_ray(const SvCamera *camera, double x, double y);

/* Picture x and y, and the depth in z. Returns false for a point that is not ahead of a perspective eye. */
bool sv_camera_project(const SvCamera *camera, SvVec3 point, SvVec3 *projected);

/* The length that one pixel shows at a depth. */
double sv_camera_pixel_size_at(const SvCamera *camera, double depth);
