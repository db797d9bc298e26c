#include "interaction/sculpting/point-pick.h"

#define POINT_REACH 10.0 /* pixels */

uint32_t sv_pick_point(const SvVec3 *points, size_t count, const SvCamera *camera, SvVec2 at)
{
    uint32_t found = SV_NO_POINT;
    double least_distance = INFINITY, least_depth = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        SvVec3 seen;
        if (!sv_camera_project(camera, points[i], &seen))
            continue;
        const double distance = hypot(seen.x - at.x, seen.y - at.y);
        if (distance < POINT_REACH &&
            (fabs(distance - least_distance) < 2 ? seen.z < least_depth : distance < least_distance)) {
            found = i;
            least_distance = distance;
            least_depth = seen.z;
        }
    }
    return found;
}
