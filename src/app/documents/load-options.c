#include "app/documents/load-options.h"

SvLoadOptions *sv_load_options_copy(const SvLoadOptions *options)
{
    SvLoadOptions *copy = g_memdup2(options, sizeof *options);
    copy->progress = NULL;
    copy->definitions = (const char *const *)g_strdupv((GStrv)options->definitions);
    copy->settings = (const char *const *)g_strdupv((GStrv)options->settings);
    copy->parameter_set = g_strdup(options->parameter_set);
    copy->parameter_file = g_strdup(options->parameter_file);
    copy->openscad = g_strdup(options->openscad);
    if (options->sources)
        sv_source_cache_ref(options->sources);
    if (options->cache)
        sv_cache_ref(options->cache);
    return copy;
}

void sv_load_options_free(SvLoadOptions *options)
{
    g_strfreev((GStrv)options->definitions);
    g_strfreev((GStrv)options->settings);
    g_free((char *)options->parameter_set);
    g_free((char *)options->parameter_file);
    g_free((char *)options->openscad);
    g_clear_pointer(&options->sources, sv_source_cache_unref);
    g_clear_pointer(&options->cache, sv_cache_unref);
    g_free(options);
}
