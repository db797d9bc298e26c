#include "model/shape.h"

#include "geometry/sketch/sketch.h"

#define MEMBER(type, field, shape) G_STRUCT_MEMBER(type, shape, (field)->offset)

const SvField *sv_fields_find(const SvField *fields, const char *name)
{
    for (const SvField *field = fields; field->name; field++)
        if (g_str_equal(field->name, name))
            return field;
    return NULL;
}

int sv_field_number_count(const SvField *field)
{
    static const int counts[] = {
        [SV_FIELD_NUMBER] = 1,   [SV_FIELD_PAIR] = 2,   [SV_FIELD_VECTOR] = 3, [SV_FIELD_DIRECTION] = 3,
        [SV_FIELD_INTEGER] = 1,  [SV_FIELD_FLAG] = 1,   [SV_FIELD_CHOICE] = 1, [SV_FIELD_TEXT] = 0,
        [SV_FIELD_OUTLINES] = 0, [SV_FIELD_SKETCH] = 0,
    };
    return counts[field->type];
}

SvVec3 sv_field_get(const SvField *field, const SvShape *shape)
{
    SvVec3 numbers = {0};
    if (field->type == SV_FIELD_FLAG)
        numbers.x = MEMBER(bool, field, shape);
    else if (field->type == SV_FIELD_INTEGER || field->type == SV_FIELD_CHOICE)
        numbers.x = MEMBER(int, field, shape);
    else
        for (int i = 0; i < sv_field_number_count(field); i++)
            numbers.at[i] = (&MEMBER(double, field, shape))[i];
    return numbers;
}

void sv_field_set(const SvField *field, SvShape *shape, SvVec3 numbers)
{
    if (field->type == SV_FIELD_FLAG)
        MEMBER(bool, field, shape) = numbers.x != 0;
    else if (field->type == SV_FIELD_INTEGER || field->type == SV_FIELD_CHOICE)
        MEMBER(int, field, shape) = (int)numbers.x;
    else
        for (int i = 0; i < sv_field_number_count(field); i++)
            (&MEMBER(double, field, shape))[i] = numbers.at[i];
}

const char *sv_field_get_text(const SvField *field, const SvShape *shape)
{
    const char *text = MEMBER(char *, field, shape);
    return text ? text : "";
}

static void release_field(const SvField *field, SvShape *shape)
{
    if (field->type == SV_FIELD_TEXT)
        g_clear_pointer(&MEMBER(char *, field, shape), g_ref_string_release);
    else if (field->type == SV_FIELD_OUTLINES)
        g_clear_pointer(&MEMBER(SvRegion *, field, shape), sv_region_free);
    else if (field->type == SV_FIELD_SKETCH)
        g_clear_pointer(&shape->sketch, sv_sketch_unref);
}

void sv_field_set_text(const SvField *field, SvShape *shape, const char *text)
{
    char *kept = text && *text ? g_ref_string_new(text) : NULL;
    release_field(field, shape);
    MEMBER(char *, field, shape) = kept;
}

bool sv_field_choose(const SvField *field, SvShape *shape, const char *word)
{
    for (int i = 0; field->choices[i].word; i++)
        if (g_str_equal(field->choices[i].word, word)) {
            MEMBER(int, field, shape) = i;
            return true;
        }
    return false;
}

void sv_shape_acquire(const SvField *fields, SvShape *shape)
{
    for (const SvField *field = fields; field->name; field++)
        if (field->type == SV_FIELD_TEXT && MEMBER(char *, field, shape))
            g_ref_string_acquire(MEMBER(char *, field, shape));
        else if (field->type == SV_FIELD_OUTLINES && MEMBER(SvRegion *, field, shape))
            sv_region_ref(MEMBER(SvRegion *, field, shape));
        else if (field->type == SV_FIELD_SKETCH && shape->sketch)
            sv_sketch_ref(shape->sketch);
}

void sv_shape_release(const SvField *fields, SvShape *shape)
{
    for (const SvField *field = fields; field->name; field++)
        release_field(field, shape);
}

void sv_shape_drop_derived(const SvField *fields, SvShape *shape)
{
    for (const SvField *field = fields; field->name; field++)
        if (field->flags & SV_FIELD_DERIVED)
            release_field(field, shape);
}

void sv_shape_digest(const SvField *fields, const SvShape *shape, SvDigest *digest)
{
    for (const SvField *field = fields; field->name; field++) {
        if (field->type == SV_FIELD_TEXT) {
            sv_digest_add_string(digest, sv_field_get_text(field, shape));
        } else if (field->type == SV_FIELD_OUTLINES) {
            sv_region_digest(MEMBER(SvRegion *, field, shape), digest);
        } else if (field->type == SV_FIELD_SKETCH) {
            sv_sketch_digest(shape->sketch, digest);
        } else {
            const SvVec3 numbers = sv_field_get(field, shape);
            sv_digest_add_numbers(digest, numbers.at, (size_t)sv_field_number_count(field));
        }
    }
}

static bool is_set(const SvField *field, const SvShape *shape)
{
    return field->type == SV_FIELD_TEXT ? *sv_field_get_text(field, shape) != '\0'
                                        : !sv_vec3_equal(sv_field_get(field, shape), sv_vec3(0, 0, 0));
}

void sv_shape_fill_in(const SvField *fields, const SvShape *shape, const char *pattern, SvFieldPrinter print,
                      GString *text)
{
    for (const char *at = pattern; *at; at++) {
        if (*at != '{') {
            g_string_append_c(text, *at);
            continue;
        }
        char name[32];
        const size_t length = strcspn(++at, "?}");
        g_strlcpy(name, at, MIN(length + 1, sizeof name));
        const SvField *field = sv_fields_find(fields, name);
        at += length;
        if (*at == '}')
            print(field, shape, text);
        else
            while (*++at != '}') {
                if (!is_set(field, shape))
                    continue;
                if (*at == '@')
                    print(field, shape, text);
                else
                    g_string_append_c(text, *at);
            }
    }
}
