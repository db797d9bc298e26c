#include "formats/document/track-xml.h"

#include "model/camera-path.h"

static const char *const path_names[] = {[SV_PATH_STRAIGHT] = "straight", [SV_PATH_ORBIT] = "orbit"};

SvTrack *sv_track_xml_read(SvXmlElement *owner, SvKeyReadFunc read_values)
{
    if (!sv_xml_first(owner, "key"))
        return NULL;
    g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(SvKey));
    for (SvXmlElement *element = sv_xml_first(owner, "key"); element; element = sv_xml_next(element, "key")) {
        SvKey key = {0};
        if (sv_xml_require(element, "time"))
            sv_xml_number(element, "time", SV_NOT_NEGATIVE, &key.time);
        const char *easing = sv_xml_string(element, "easing");
        if (easing && !sv_easing_parse(easing, &key.easing))
            sv_xml_fail_word(element, "easing");
        if (read_values)
            read_values(element, key.values);
        if (keys->len > 0 && key.time <= g_array_index(keys, SvKey, keys->len - 1).time)
            sv_xml_fail(element, SV_ERROR_INVALID, _("a key must be later than the one before it"));
        if (sv_xml_failed(element))
            break;
        g_array_append_val(keys, key);
    }
    return sv_track_new((const SvKey *)keys->data, keys->len);
}

void sv_track_xml_read_paths(SvXmlElement *camera, SvTrack *track)
{
    SvXmlElement *element = sv_xml_first(camera, "key");
    for (size_t i = 0; track && i < track->key_count; i++, element = sv_xml_next(element, "key")) {
        SvKey *key = &track->keys[i];
        sv_xml_since_version_2(element, "path");
        key->path =
            (SvKeyPath)sv_xml_choice(element, "path", path_names, G_N_ELEMENTS(path_names), SV_PATH_STRAIGHT);
        if (sv_xml_integer(element, "turns", -SV_MAX_TURNS, SV_MAX_TURNS, &key->turns) &&
            key->path != SV_PATH_ORBIT)
            sv_xml_fail(element, SV_ERROR_INVALID, _("“turns” needs path=\"orbit\""));
    }
}

void sv_track_xml_open_key(SvXmlWriter *writer, const SvKey *key)
{
    sv_xml_open(writer, "key");
    sv_xml_put_number(writer, "time", key->time);
    if (key->easing != SV_EASING_LINEAR)
        sv_xml_put_string(writer, "easing", sv_easing_name(key->easing));
    if (key->path != SV_PATH_STRAIGHT) {
        sv_xml_need_version_2(writer);
        sv_xml_put_string(writer, "path", path_names[key->path]);
    }
    if (key->turns != 0)
        sv_xml_put_number(writer, "turns", key->turns);
}

void sv_track_xml_write(SvXmlWriter *writer, const SvTrack *track, SvKeyWriteFunc write_values)
{
    for (size_t i = 0; track && i < track->key_count; i++) {
        sv_track_xml_open_key(writer, &track->keys[i]);
        write_values(writer, track->keys[i].values);
        sv_xml_close(writer);
    }
}
