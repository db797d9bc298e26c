#include "formats/format.h"

#include "base/suffix.h"
#include "base/word-list.h"
#include "formats/drawing/drawing-writers.h"
#include "formats/film/video-codec.h"
#include "formats/mesh/mesh-readers.h"
#include "formats/mesh/mesh-writers.h"
#include "formats/picture/image-encoder.h"
#include "formats/text.h"

/* clang-format off */
static const SvFormat formats[] = {
    {"Selvage", {".selvage"}, "application/x-selvage", .kind = SV_FORMAT_DOCUMENT},

    {"STL", {".stl"}, "model/stl", SV_FORMAT_MESH, N_("A mesh that every slicer reads"),
     .mesh_reader = &sv_stl_reader, .mesh_writer = &sv_stl_writer},
    {"3MF", {".3mf"}, "model/3mf", SV_FORMAT_MESH, N_("A mesh with a part for each colour"),
     .mesh_reader = &sv_3mf_reader, .mesh_writer = &sv_3mf_writer},
    {"OBJ", {".obj"}, "model/obj", SV_FORMAT_MESH, N_("A mesh for modelling programs"),
     .mesh_reader = &sv_obj_reader, .mesh_writer = &sv_obj_writer},
    {"glTF", {".glb"}, "model/gltf-binary", SV_FORMAT_MESH, N_("A smooth, coloured mesh for viewers and the web"),
     .mesh_reader = &sv_gltf_reader, .mesh_writer = &sv_glb_writer},
    {"glTF JSON", {".gltf"}, "model/gltf+json", SV_FORMAT_MESH, N_("The same as a .glb, in one text file"),
     .mesh_reader = &sv_gltf_reader, .mesh_writer = &sv_gltf_writer},
    {"PLY", {".ply"}, "model/x-ply", SV_FORMAT_MESH, .mesh_reader = &sv_ply_reader},
    {"OFF", {".off"}, "model/x-off", SV_FORMAT_MESH, .mesh_reader = &sv_off_reader},

    {"SVG", {".svg"}, "image/svg+xml", SV_FORMAT_DRAWING, N_("An outline at true scale, for cutting or drawing"),
     .drawing_writer = &sv_svg_writer},
    {"DXF", {".dxf"}, "image/vnd.dxf", SV_FORMAT_DRAWING, N_("An outline at true scale, for CAD"),
     .drawing_writer = &sv_dxf_writer},

    {"OpenSCAD", {".scad"}, "application/x-openscad", SV_FORMAT_SCAD,
     .purpose = N_("The tree, for OpenSCAD’s exact kernel")},
    {"OpenSCAD CSG", {".csg"}, "application/x-openscad-csg", SV_FORMAT_CSG,
     .purpose = N_("The tree, with its loops and modules expanded")},

    {"PNG heights", {".png"}, "image/png", .kind = SV_FORMAT_HEIGHT_MAP},
    {"Table of heights", {".dat"}, "text/plain", .kind = SV_FORMAT_HEIGHT_MAP},

    {"PNG", {".png"}, "image/png", SV_FORMAT_PICTURE, .new_encoder = sv_png_encoder_new},
    {"JPEG", {".jpg", ".jpeg"}, "image/jpeg", SV_FORMAT_PICTURE, .new_encoder = sv_jpeg_encoder_new},

    {"MP4", {".mp4"}, "video/mp4", SV_FORMAT_VIDEO, .video_codec = &sv_mp4_codec},
    {"WebM", {".webm"}, "video/webm", SV_FORMAT_VIDEO, .video_codec = &sv_webm_codec},
    {"GIF", {".gif"}, "image/gif", SV_FORMAT_VIDEO, .video_codec = &sv_gif_codec},
};
/* clang-format on */

static bool belongs(const SvFormat *format, SvFormatSet set)
{
    if (!(format->kind & set))
        return false;
    return format->kind != SV_FORMAT_MESH || ((format->mesh_reader || !(set & SV_FORMAT_READ)) &&
                                              (format->mesh_writer || !(set & SV_FORMAT_WRITTEN)));
}

const SvFormat *sv_format_at(SvFormatSet set, size_t index)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        if (belongs(&formats[i], set) && index-- == 0)
            return &formats[i];
    return NULL;
}

const SvFormat *sv_format_find(SvFormatSet set, const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        for (const char *const *suffix = formats[i].suffixes; *suffix; suffix++)
            if (belongs(&formats[i], set) && sv_path_has_suffix(path, *suffix))
                return &formats[i];
    return NULL;
}

const SvFormat *sv_format_require(SvFormatSet set, const char *path, GError **error)
{
    const SvFormat *format = sv_format_find(set, path);
    if (!format) {
        g_autofree char *suffixes = sv_format_describe_suffixes(set);
        sv_file_error(error, set & SV_FORMAT_READ ? SV_ERROR_INVALID : SV_ERROR_USAGE, path, 0,
                      _("the name must end in %s"), suffixes);
    }
    return format;
}

GStrv sv_format_list_suffixes(SvFormatSet set)
{
    g_autoptr(GStrvBuilder) suffixes = g_strv_builder_new();
    for (size_t i = 0; i < G_N_ELEMENTS(formats); i++)
        for (const char *const *suffix = formats[i].suffixes; *suffix; suffix++)
            if (belongs(&formats[i], set))
                g_strv_builder_add(suffixes, *suffix);
    return g_strv_builder_end(suffixes);
}

char *sv_format_describe_suffixes(SvFormatSet set)
{
    g_auto(GStrv) suffixes = sv_format_list_suffixes(set);
    return sv_word_list_join(suffixes);
}
