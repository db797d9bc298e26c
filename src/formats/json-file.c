#include "formats/json-file.h"

#include "formats/text.h"

#include <string.h>

enum {
    DEEPEST_JSON = 64 /* json-glib's parser recurses without a limit of its own */
};

/* json-glib also takes comments and single quotes, which could hide brackets from this count, and several
 * values in a row, of which it leaks all but the last. */
static bool check_outline(const char *text, const char *path, GError **error)
{
    int depth = 0;
    size_t line = 1;
    bool quoted = false, has_begun = false;
    for (; *text; text++) {
        line += *text == '\n';
        if (quoted) {
            quoted = *text != '"';
            text += *text == '\\' && text[1];
        } else if (!g_ascii_isspace(*text)) {
            const bool opens = *text == '[' || *text == '{';
            if (strchr("/#'", *text) || (depth == 0 && (has_begun || !opens)))
                return sv_file_error(error, SV_ERROR_INVALID, path, line, _("this is not valid JSON: %s"),
                                     _("there is an unexpected character"));
            has_begun = true;
            quoted = *text == '"';
            depth += opens - (*text == ']' || *text == '}');
            if (depth > DEEPEST_JSON)
                return sv_file_error(error, SV_ERROR_LIMIT, path, 0,
                                     _("the JSON is nested deeper than the limit of %d"), DEEPEST_JSON);
        }
    }
    return true;
}

JsonNode *sv_json_file_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = sv_file_read(path, error);
    return bytes ? sv_json_parse(bytes, path, error) : NULL;
}

JsonNode *sv_json_parse(GBytes *bytes, const char *path, GError **error)
{
    g_autofree char *text = sv_text_decode(bytes, path, error);
    if (!text || !check_outline(text, path, error))
        return NULL;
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
