#include "formats/drawing/dxf-records.h"

#include "formats/text.h"

enum {
    CODE_TYPE = 0,
    CODE_VARIABLE = 9,
    CODE_COMMENT = 999,
};

static const SvDxfGroup *find_group(const SvDxfRecord *record, int code)
{
    for (size_t i = 0; i < record->count; i++)
        if (record->groups[i].code == code)
            return &record->groups[i];
    return NULL;
}

const char *sv_dxf_text(const SvDxfRecord *record, int code)
{
    const SvDxfGroup *group = find_group(record, code);
    return group ? group->text : "";
}

double sv_dxf_number(const SvDxfRecord *record, int code, double otherwise)
{
    const SvDxfGroup *group = find_group(record, code);
    return group ? group->number : otherwise;
}

int sv_dxf_integer(const SvDxfRecord *record, int code)
{
    return (int)fmax(-1e9, fmin(sv_dxf_number(record, code, 0), 1e9));
}

SvVec2 sv_dxf_point(const SvDxfRecord *record, int code)
{
    return (SvVec2){sv_dxf_number(record, code, 0), sv_dxf_number(record, code + 10, 0)};
}

bool sv_dxf_is(const SvDxfRecord *record, const char *type)
{
    return strcmp(record->groups[0].text, type) == 0;
}

bool sv_dxf_is_chosen(const SvDxfRecord *record, const SvDrawingOptions *options)
{
    return !sv_is_named(options->layer) || strcmp(sv_dxf_text(record, SV_DXF_LAYER), options->layer) == 0;
}

/* Lines */

static char *take_line(char **cursor)
{
    char *line = *cursor, *end = line + strcspn(line, "\n");
    *cursor = end + (*end != '\0');
    *end = '\0';
    return g_strstrip(line);
}

static bool holds_number(int code)
{
    return (code >= 10 && code < 80) || (code >= 210 && code < 240);
}

static bool parse_number(const char *text, double *value)
{
    SvNumber number = {0};
    const bool is_number = sv_scan_number(&text, SV_DECIMAL_POINT_OR_COMMA, &number) && !*text;
    *value = number.value;
    return is_number && isfinite(number.value);
}

/* Fills in the groups and the records, which do not point to them yet. Numbers are checked where they will be
 * used. */
static bool read_groups(SvDxfFile *file, const SvReading *reading, char *cursor, GError **error)
{
    bool is_in_geometry = false, has_entities = false;
    size_t line = 1;
    for (; *cursor == '\n'; cursor++)
        line++;
    for (; *cursor; line += 2) {
        const char *code = take_line(&cursor);
        gint64 value;
        if (!*code && !cursor[strspn(cursor, " \t\n")])
            break;
        if (!g_ascii_string_to_signed(code, 10, -9, 9999, &value, NULL))
            return sv_file_error(error, SV_ERROR_INVALID, reading->path, line,
                                 _("“%.40s” is no DXF group code"), code);
        SvDxfGroup group = {(int)value, take_line(&cursor), 0};
        if (holds_number(group.code) && !parse_number(group.text, &group.number) && is_in_geometry)
            return sv_file_error(error, SV_ERROR_INVALID, reading->path, line + 1, _("“%.40s” is no number"),
                                 group.text);
        if (group.code == CODE_TYPE) {
            if (strcmp(group.text, "EOF") == 0)
                return true;
            g_array_append_vals(file->records, &(SvDxfRecord){.line = line}, 1);
            is_in_geometry &= strcmp(group.text, "ENDSEC") != 0;
        }
        if (file->records->len == 0 || group.code == CODE_COMMENT)
            continue;
        g_array_append_val(file->groups, group);
        const size_t count = ++g_array_index(file->records, SvDxfRecord, file->records->len - 1).count;
        if (count == 2 &&
            strcmp(g_array_index(file->groups, SvDxfGroup, file->groups->len - 2).text, "SECTION") == 0) {
            has_entities |= strcmp(group.text, "ENTITIES") == 0;
            is_in_geometry = strcmp(group.text, "ENTITIES") == 0 || strcmp(group.text, "BLOCKS") == 0;
        }
    }
    return (has_entities && !is_in_geometry) || sv_file_error(error, SV_ERROR_INVALID, reading->path, line,
                                                              _("the file ends before its drawing does"));
}

/* Sections */

static int find_units(const SvDxfRecord *header)
{
    for (size_t i = 0; i + 1 < header->count; i++)
        if (header->groups[i].code == CODE_VARIABLE && strcmp(header->groups[i].text, "$INSUNITS") == 0)
            return sv_dxf_integer(&(SvDxfRecord){.groups = &header->groups[i + 1], .count = 1}, SV_DXF_FLAGS);
    return 0;
}

static void index_records(SvDxfFile *file)
{
    SvDxfRecord *const first = (SvDxfRecord *)file->records->data;
    const SvDxfGroup *groups = (const SvDxfGroup *)file->groups->data;
    bool is_in_entities = false;
    for (guint i = 0; i < file->records->len; groups += first[i++].count) {
        SvDxfRecord *record = &first[i];
        record->groups = groups;
        const char *name = sv_dxf_text(record, SV_DXF_NAME);
        if (sv_dxf_is(record, "SECTION") || sv_dxf_is(record, "ENDSEC"))
            is_in_entities = strcmp(name, "ENTITIES") == 0;
        if (is_in_entities)
            file->entities =
                (SvDxfRecords){file->entities.first ? file->entities.first : record + 1, record + 1};
        else if (sv_dxf_is(record, "SECTION") && strcmp(name, "HEADER") == 0)
            file->units = find_units(record);
        else if (sv_dxf_is(record, "BLOCK"))
            g_hash_table_insert(file->blocks, (gpointer)name, record);
    }
}

SvDxfFile *sv_dxf_file_new(const SvReading *reading, char *text, GError **error)
{
    g_autoptr(SvDxfFile) file = g_new0(SvDxfFile, 1);
    file->groups = g_array_new(false, false, sizeof(SvDxfGroup));
    file->records = g_array_new(false, false, sizeof(SvDxfRecord));
    file->blocks = g_hash_table_new(g_str_hash, g_str_equal);
    if (!read_groups(file, reading, text, error))
        return NULL;
    index_records(file);
    return g_steal_pointer(&file);
}

void sv_dxf_file_free(SvDxfFile *file)
{
    g_array_unref(file->groups);
    g_array_unref(file->records);
    g_hash_table_unref(file->blocks);
    g_free(file);
}
