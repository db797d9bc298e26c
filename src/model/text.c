#include "model/text.h"

#include "geometry/text/text.h"

static void clear_holder(gpointer holder)
{
    sv_fonts_unref(*(SvFonts **)holder);
}

static void release_holder(gpointer holder)
{
    g_atomic_rc_box_release_full(holder, clear_holder);
}

SvFonts *sv_cache_get_fonts(SvCache *cache)
{
    const SvDigest key = sv_digest_start("fonts");
    SvFonts **holder;
    while (!(holder = sv_cache_lookup(cache, key))) {
        holder = g_atomic_rc_box_new(SvFonts *);
        *holder = sv_fonts_new();
        sv_cache_insert(cache, key, holder, 0, release_holder);
        release_holder(holder);
    }
    SvFonts *fonts = sv_fonts_ref(*holder);
    release_holder(holder);
    return fonts;
}

static const char *chosen_word(const SvNode *node, const char *field, int choice)
{
    return sv_fields_find(sv_node_kind(node)->fields, field)->choices[choice].word;
}

SvRegion *sv_text_node_outlines(const SvNode *node, SvCache *cache, const SvProgress *progress,
                                GError **error)
{
    const SvShape *shape = &node->shape;
    if (shape->outlines)
        return sv_region_ref(shape->outlines);
    g_autoptr(SvFonts) fonts = sv_cache_get_fonts(cache);
    g_auto(GStrv) files = g_strsplit(shape->text.font_files ? shape->text.font_files : "", "\n", -1);
    const SvText text = {
        .words = shape->text.words ? shape->text.words : "",
        .font = shape->text.font,
        .font_files = (const char *const *)files,
        .size = shape->text.size,
        .spacing = shape->text.spacing,
        .direction = shape->text.direction,
        .language = shape->text.language,
        .script = shape->text.script,
        .halign = chosen_word(node, "halign", shape->text.across),
        .valign = chosen_word(node, "valign", shape->text.upward),
        .fineness = shape->fineness,
    };
    return sv_region_new_text(fonts, &text, progress, error);
}
