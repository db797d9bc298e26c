#include "evaluation/evaluation.h"
#include "formats/csg/csg-file.h"
#include "formats/text.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(SvLoadReport) report = sv_load_report_new();
    /* Sealed, it starts no openscad. The low limit keeps each run short. */
    const SvCsgSource source = {
        .path = "input.csg", .sealed = true, .triangle_limit = 20000, .report = report};
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = sv_text_decode(bytes, source.path, &error);
    g_autoptr(SvNode) tree = text ? sv_csg_read(text, &source, &error) : NULL;
    sv_fuzz_check_outcome(tree, error, source.path);
    if (!tree)
        return 0;

    g_autoptr(SvDocument) document = sv_document_new();
    sv_document_set_root(document, g_steal_pointer(&tree));
    g_autoptr(SvScene) scene =
        sv_scene_new(document, &(SvSceneParams){.triangle_limit = source.triangle_limit});
    for (size_t i = 0; i < scene->note_count; i++)
        g_assert(g_utf8_validate(scene->notes[i].text, -1, NULL));
    return 0;
}
