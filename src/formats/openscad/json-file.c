#include "formats/openscad/json-file.h"

#include "formats/text.h"

enum {
    DEEPEST_JSON = 64 /* json-glib's parser recurses without a limit of its own */
};

static bool nests_too_deeply(const char *text)
{
    int depth = 0;
    bool quoted = false;
    for (; *text && depth <= DEEPEST_JSON; text++) {
        if (*text == '\\' && text[1])
            text++;
        else if (*text == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
    }
    return depth > DEEPEST_JSON;
}

JsonNode *sv_json_file_read(const char *path, GError **error)
{
    g_autofree char *text = sv_text_read(path, error);
    if (!text)
        return NULL;
    if (nests_too_deeply(text)) {
        sv_file_error(error, SV_ERROR_LIMIT, path, 0, _("the JSON is nested deeper than the limit of %d"),
                      DEEPEST_JSON);
        return NULL;
    }
    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) fault = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &fault)) {
        sv_file_error(error, SV_ERROR_INVALID, path, 0, _("this is not valid JSON: %s"), fault->message);
        return NULL;
    }
    if (json_parser_get_root(parser))
        return json_node_copy(json_parser_get_root(parser));
    sv_file_error(error, SV_ERROR_INVALID, path, 0, _("the file is empty"));
    return NULL;
}
