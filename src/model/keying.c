#include "model/keying.h"

#include "model/camera-path.h"

#include <string.h>

SvTrack *sv_track_with_values(const SvTrack *track, double time, const double values[SV_KEY_VALUES])
{
    SvKey key = {.time = isinf(time) ? sv_track_duration(track) : time};
    if (track)
        key.easing = sv_track_sample(track, key.time).easing;
    memcpy(key.values, values, sizeof key.values);
    return sv_track_with_key(track, &key);
}

static void set_key(SvTrack **track, double time, const double values[SV_KEY_VALUES])
{
    g_autoptr(SvTrack) old = *track;
    *track = sv_track_with_values(old, time, values);
}

void sv_document_set_section(SvDocument *draft, int index, double time, const SvSection *section)
{
    const SvSection old = sv_document_sections(draft, time).planes[index];
    const SvVec3 normal = section->normal;
    draft->sections.planes[index].disabled = section->disabled;
    if (!draft->section_tracks[index])
        draft->sections.planes[index] = *section;
    else if (!sv_vec3_equal(old.normal, normal) || old.offset != section->offset)
        set_key(&draft->section_tracks[index], time,
                (double[SV_KEY_VALUES]){normal.x, normal.y, normal.z, section->offset});
}

void sv_document_remove_section(SvDocument *draft, int index)
{
    sv_track_unref(draft->section_tracks[index]);
    const int last = --draft->sections.count;
    for (int i = index; i < last; i++) {
        draft->sections.planes[i] = draft->sections.planes[i + 1];
        draft->section_tracks[i] = draft->section_tracks[i + 1];
    }
    draft->sections.planes[last] = (SvSection){0};
    draft->section_tracks[last] = NULL;
}

void sv_document_key_viewpoint(SvDocument *draft, double time, const SvViewpoint *viewpoint)
{
    g_autoptr(SvTrack) old = draft->viewpoint_track;
    draft->viewpoint_track =
        sv_camera_path_with_key(old, isinf(time) ? sv_track_duration(old) : time, viewpoint);
}
