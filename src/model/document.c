#include "model/document.h"

#include "model/camera-path.h"
#include "model/parameters/driver.h"
#include "model/parameters/table.h"

#include <string.h>

SvDocument *sv_document_new(void)
{
    SvDocument *document = g_atomic_rc_box_new0(SvDocument);
    document->parameters = sv_parameter_table_new();
    document->root = sv_node_new(SV_NODE_UNION);
    document->look = sv_look_default();
    document->cache = sv_cache_new();
    return document;
}

SvDocument *sv_document_copy(const SvDocument *document)
{
    SvDocument *copy = g_atomic_rc_box_new(SvDocument);
    *copy = *document;
    copy->cache = sv_cache_ref(document->cache);
    copy->parameters = sv_parameter_table_ref(document->parameters);
    copy->root = sv_node_ref(document->root);
    copy->viewpoint_track = sv_track_ref(document->viewpoint_track);
    for (int i = 0; i < SV_MAX_SECTIONS; i++)
        copy->section_tracks[i] = sv_track_ref(document->section_tracks[i]);
    copy->views = g_new(SvNamedView, document->view_count);
    for (size_t i = 0; i < document->view_count; i++)
        copy->views[i] = (SvNamedView){g_strdup(document->views[i].name), document->views[i].viewpoint};
    return copy;
}

SvDocument *sv_document_ref(const SvDocument *document)
{
    return g_atomic_rc_box_acquire((SvDocument *)document);
}

static void clear_document(gpointer data)
{
    SvDocument *document = data;
    sv_node_unref(document->root);
    sv_parameter_table_unref(document->parameters);
    sv_cache_unref(document->cache);
    sv_track_unref(document->viewpoint_track);
    for (int i = 0; i < SV_MAX_SECTIONS; i++)
        sv_track_unref(document->section_tracks[i]);
    for (size_t i = 0; i < document->view_count; i++)
        g_free(document->views[i].name);
    g_free(document->views);
}

void sv_document_unref(SvDocument *document)
{
    g_atomic_rc_box_release_full(document, clear_document);
}

void sv_document_set_root(SvDocument *document, SvNode *root)
{
    sv_node_unref(document->root);
    document->root = root;
}

void sv_document_set_cache(SvDocument *document, SvCache *cache)
{
    g_autoptr(SvCache) former = document->cache;
    document->cache = sv_cache_ref(cache);
}

static size_t view_index(const SvDocument *document, const char *name)
{
    size_t index = 0;
    while (index < document->view_count && strcmp(document->views[index].name, name) != 0)
        index++;
    return index;
}

void sv_document_set_view(SvDocument *document, const char *name, const SvViewpoint *viewpoint)
{
    const size_t index = view_index(document, name);
    if (index == document->view_count) {
        document->views = g_renew(SvNamedView, document->views, ++document->view_count);
        document->views[index].name = g_strdup(name);
    }
    document->views[index].viewpoint = *viewpoint;
}

void sv_document_remove_view(SvDocument *document, const char *name)
{
    const size_t index = view_index(document, name);
    if (index == document->view_count)
        return;
    g_free(document->views[index].name);
    document->view_count--;
    memmove(&document->views[index], &document->views[index + 1],
            (document->view_count - index) * sizeof(SvNamedView));
}

const SvNamedView *sv_document_find_view(const SvDocument *document, const char *name)
{
    const size_t index = view_index(document, name);
    return index < document->view_count ? &document->views[index] : NULL;
}

static double node_duration(const SvNode *node)
{
    double duration = fmax(sv_track_duration(node->track), sv_steps_duration(node->steps));
    for (size_t i = 0; i < sv_node_driver_count(node); i++)
        duration = fmax(duration, sv_track_duration(sv_node_driver(node, i)->track));
    for (size_t i = 0; i < node->child_count; i++)
        duration = fmax(duration, node_duration(node->children[i]));
    return duration;
}

double sv_document_duration(const SvDocument *document)
{
    double duration = fmax(node_duration(document->root), sv_track_duration(document->viewpoint_track));
    for (int i = 0; i < document->sections.count; i++)
        duration = fmax(duration, sv_track_duration(document->section_tracks[i]));
    for (size_t i = 0; i < sv_parameter_count(document->parameters); i++)
        duration = fmax(duration, sv_track_duration(sv_parameter_at(document->parameters, i)->track));
    return duration;
}

SvSections sv_document_sections(const SvDocument *document, double time)
{
    SvSections sections = document->sections;
    for (int i = 0; i < sections.count; i++) {
        if (!document->section_tracks[i])
            continue;
        const SvKey key = sv_track_sample(document->section_tracks[i], time);
        sections.planes[i].normal = sv_vec3(key.values[0], key.values[1], key.values[2]);
        sections.planes[i].offset = key.values[3];
    }
    return sections;
}

bool sv_document_viewpoint(const SvDocument *document, double time, SvViewpoint *viewpoint)
{
    if (document->viewpoint_track) {
        *viewpoint = sv_camera_path_sample(document->viewpoint_track, time);
        return true;
    }
    if (document->has_viewpoint)
        *viewpoint = document->viewpoint;
    return document->has_viewpoint;
}
