#include "formats/document/examples.h"

#include "base/error.h"
#include "base/resources.h"
#include "formats/document/document-file.h"

static const SvExample examples[] = {
    {"valve", N_("Gate Valve"), N_("A flanged valve with flush cuts, opened by a cutaway section")},
    {"figure", N_("Elephant"), N_("Eight solids, fused and sculpted in over two hundred strokes")},
    {"enclosure", N_("Enclosure"),
     N_("A box with a lid, bosses, a port and a label, which all follow its size")},
    {"bracket", N_("Angle Bracket"),
     N_("A sketched profile with a rib, rounded corners and countersunk holes")},
    {"pulley", N_("Pulley"), N_("A revolved sketch with a filleted hub and a threaded hole")},
    {"handle", N_("Handle"), N_("A sphere pulled out and back into itself, where it fuses")},
    {"hole", N_("Hole"), N_("A dent pushed out through the far side")},
    {"static-and-confluent", N_("Static and Confluent"),
     N_("The same two pulls under a static rule and the confluent one")},
    {"booleans", N_("Self-Crossing Booleans"),
     N_("Union, intersection and difference of two self-crossing shapes")},
    {"forged", N_("Forged Eye"), N_("A bar that is twisted, tapered and bent until it welds")},
    {"static-rules", N_("Static Rules"), N_("Winding numbers from −1 to 3, to try the static rules on")},
    {"step-rules", N_("Step Rules"), N_("A hole that is dragged sideways, to try the rules of steps on")},
};

const SvExample *sv_examples(size_t *count)
{
    *count = G_N_ELEMENTS(examples);
    return examples;
}

static SvDocument *load(const SvExample *example, GError **error)
{
    g_autofree char *file = g_strconcat(example->name, ".selvage", NULL);
    g_autofree char *resource = g_strconcat(SV_RESOURCE_ROOT "/models/", file, NULL);
    g_autoptr(GBytes) text =
        g_resource_lookup_data(sv_models_get_resource(), resource, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
    return text ? sv_document_parse(text, file, NULL, NULL, error) : NULL;
}

const SvExample *sv_example_find(const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++) {
        if (!name || g_str_equal(name, examples[i].name))
            return &examples[i];
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", examples[i].name);
    }
    g_set_error(error, SV_ERROR, SV_ERROR_USAGE, _("There is no example called “%s”. The examples are: %s"),
                name, known->str);
    return NULL;
}

SvDocument *sv_example_load(const char *name, GError **error)
{
    const SvExample *example = sv_example_find(name, error);
    return example ? load(example, error) : NULL;
}
