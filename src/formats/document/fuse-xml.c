#include "formats/document/fuse-xml.h"

#include "formats/document/splice-coding.h"
#include "model/steps/fuse/fuse-replay.h"

enum {
    LINE_LETTERS = 120
};

static void read_signature(SvXmlElement *element, SvSignature *signature)
{
    guint64 structure = 0;
    if (sv_xml_require(element, "of") &&
        !g_ascii_string_to_unsigned(sv_xml_string(element, "of"), 16, 0, G_MAXUINT64, &structure, NULL))
        sv_xml_fail(element, SV_ERROR_INVALID, _("“of” is not a hexadecimal number of up to 16 digits"));
    signature->structure = structure;
    sv_xml_require(element, "measure");
    sv_xml_number(element, "measure", SV_ANY_NUMBER, &signature->measure);
}

void sv_fuse_xml_read(SvXmlElement *element, SvStep *step)
{
    step->kind = SV_STEP_FUSE;
    step->rule = SV_STEP_POSITIVE;
    bool is_tidy = false;
    sv_xml_flag(element, "tidy", &is_tidy);
    step->fuse = sv_fuse_new(is_tidy ? SV_SHARDS_DROPPED : SV_SHARDS_KEPT);
    const char *text = sv_xml_text(element);
    if (!*text)
        return;

    g_autoptr(SvFusion) fusion = sv_fusion_new(&(SvSignature){0});
    read_signature(element, &fusion->of);
    SvSplice *splice = fusion->splice = sv_splice_decode(text);
    if (!splice) {
        sv_xml_fail(element, SV_ERROR_INVALID,
                    _("the fused mesh is damaged; an empty <fuse/> in its place makes it anew"));
        return;
    }
    splice->rest_bounds = sv_bounds_empty();
    sv_xml_vector(element, "from", &splice->rest_bounds.min);
    sv_xml_vector(element, "to", &splice->rest_bounds.max);
    if (splice->triangles->len > 0 && sv_bounds_is_empty(splice->rest_bounds))
        sv_xml_fail(element, SV_ERROR_INVALID, _("“from” and “to” are not the corners of a box"));
    sv_xml_numbers(element, "error", SV_NOT_NEGATIVE, splice->error.at, 3);
    sv_fuse_keep(step->fuse, g_steal_pointer(&fusion));
}

/* Where none is known to fit, as when the leaf's linked mesh is missing, the latest may fit again. */
static SvFusion *choose_fusion(const SvNode *node, size_t index, const GArray *states)
{
    for (guint i = 0; i < states->len; i++) {
        const SvFuseState *state = &g_array_index(states, SvFuseState, i);
        if (state->index == index && state->fusion && state->fusion->splice)
            return sv_fusion_ref(state->fusion);
    }
    return sv_fuse_latest(sv_steps_get(node->steps, index)->fuse);
}

static void write_fusion(SvXmlWriter *writer, const SvFusion *fusion)
{
    const SvSplice *splice = fusion->splice;
    g_autofree char *structure = g_strdup_printf("%016" G_GINT64_MODIFIER "x", (guint64)fusion->of.structure);
    sv_xml_put_string(writer, "of", structure);
    sv_xml_put_number(writer, "measure", fusion->of.measure);
    if (!sv_bounds_is_empty(splice->rest_bounds)) {
        sv_xml_put_vector(writer, "from", splice->rest_bounds.min);
        sv_xml_put_vector(writer, "to", splice->rest_bounds.max);
    }
    sv_xml_put_vector(writer, "error", splice->error);
    g_autofree char *text = sv_splice_encode(splice);
    const size_t length = strlen(text);
    for (size_t at = 0; at < length; at += LINE_LETTERS)
        sv_xml_put_line(writer, text + at, MIN(LINE_LETTERS, length - at));
}

void sv_fuse_xml_write(SvXmlWriter *writer, const SvNode *node, size_t index, const GArray *states)
{
    sv_xml_open(writer, "fuse");
    sv_xml_put_flag(writer, "tidy",
                    sv_fuse_shard_fate(sv_steps_get(node->steps, index)->fuse) == SV_SHARDS_DROPPED);
    g_autoptr(SvFusion) fusion = choose_fusion(node, index, states);
    if (fusion)
        write_fusion(writer, fusion);
    sv_xml_close(writer);
}
