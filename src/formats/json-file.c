#include "formats/json-file.h"

#include "formats/text.h"

enum {
    DEEPEST_JSON = 64 /* json-glib's parser recurses without a limit of its own */
};

/* json-glib also takes comments and single quotes, which can hide a quote or a bracket. From the first of
 * those on, every opening bracket counts. */
static bool nests_too_deeply(const char *text)
{
    int depth = 0;
    bool quoted = false, is_plain = true;
    for (; *text && depth <= DEEPEST_JSON; text++) {
        is_plain &= quoted || (*text != '/' && *text != '#' && *text != '\'');
        if (!is_plain)
            depth += *text == '[' || *text == '{';
        else if (*text == '\\' && text[1])
            text++;
        else if (*text == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*text == '[' || *text == '{') - (depth > 0 && (*text == ']' || *text == '}'));
    }
    return depth > DEEPEST_JSON;
}

JsonNode *sv_json_file_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(path, error);
    return bytes ? sv_json_parse(bytes, path, error) : NULL;
}

JsonNode *sv_json_parse(GBytes *bytes, const char *path, GError **error)
{
    g_autofree char *text = sv_text_decode(bytes, path, error);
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
