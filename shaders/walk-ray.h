/* A pixel's ray, and the stretches of it that the near plane and the sections keep. See walk.h. */
#ifndef SV_WALK_RAY_H
#define SV_WALK_RAY_H

/* Where the ray passes between what is removed and what is kept. Like a crossing, it is an interval. */
SV_STRUCT(SvGate)
{
    real near, far;
    uint cap;
};

/* The ray is kept from `opening` to `closing`, and again from `reopening` on, beyond a cutaway. */
SV_STRUCT(SvWalkRay)
{
    real x, y; /* the pixel's centre in the whole picture */
    real u, v;
    SvGate opening, closing, reopening;
};

SV_FUNCTION SvGate sv_gate(real depth, real slack, int plane)
{
    SvGate gate;
    gate.near = depth - slack;
    gate.far = depth + slack;
    gate.cap = SV_FIRST_CAP + sv_uint(plane);
    return gate;
}

SV_FUNCTION real sv_gate_depth(SvGate gate)
{
    return 0.5f * (gate.near + gate.far);
}

SV_FUNCTION SvGate sv_later_gate(SvGate a, SvGate b)
{
    if (sv_gate_depth(b) > sv_gate_depth(a))
        return b;
    return a;
}

SV_FUNCTION SvWalkRay sv_walk_ray(SvHost host, real x, real y, real u, real v)
{
    /* The planes bound one convex region: what is kept or, for a cutaway, what is removed. */
    bool cutaway = (SV_SETTING(host, options) & SV_OPTION_CUTAWAY) != 0u;
    SvGate never = sv_gate(SV_FAR, 0.0f, 0);
    SvGate enters = sv_gate(-SV_FAR, 0.0f, 0);
    SvGate leaves = never;
    for (int i = 0; i < SV_SETTING(host, section_count); i++) {
        SvWalkPlane plane = SV_SETTING(host, sections)[i];
        SV_PRECISE real across = plane.x * u + plane.y * v;
        real facing = sv_facing(across, plane.t, SV_SETTING(host, convergence));
        facing = sv_abs(facing) < 1e-12f ? 1e-12f : facing;
        real depth = sv_crossing_depth(across, plane.offset, facing);
        real slack = sv_crossing_slack(SV_SETTING(host, section_tolerance), sv_abs(u) + sv_abs(v),
                                       sv_min(sv_abs(depth), SV_SETTING(host, reach)), facing);
        if ((facing < 0.0f) != cutaway)
            enters = sv_later_gate(enters, sv_gate(depth, slack, i));
        else if (depth < sv_gate_depth(leaves))
            leaves = sv_gate(depth, slack, i);
    }

    SvWalkRay ray;
    ray.x = x;
    ray.y = y;
    ray.u = u;
    ray.v = v;
    ray.opening = sv_gate(SV_SETTING(host, near), 0.0f, SV_SECTION_PLACES);
    ray.closing = never;
    ray.reopening = never;
    if (!cutaway) {
        ray.opening = sv_later_gate(ray.opening, enters);
        ray.closing = leaves;
        if (ray.opening.far >= ray.closing.near) {
            ray.opening = never;
            ray.closing = never;
        }
    } else if (enters.far < leaves.near) {
        if (enters.near <= ray.opening.far) {
            ray.opening = sv_later_gate(ray.opening, leaves);
        } else {
            ray.closing = enters;
            ray.reopening = leaves;
        }
    }
    return ray;
}

/* A gate that shares a depth with a layer is part of it. These tell whether the ray is kept just before a
 * layer that starts at `near`, and just after one that ends at `far`. */
SV_FUNCTION bool sv_is_kept_before(SvWalkRay ray, real near)
{
    return (ray.opening.far < near && ray.closing.far >= near) || ray.reopening.far < near;
}

SV_FUNCTION bool sv_is_kept_after(SvWalkRay ray, real far)
{
    return (ray.opening.near <= far && ray.closing.near > far) || ray.reopening.near <= far;
}

#endif
