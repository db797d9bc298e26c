/* search() and lookup(). */
#include "language/library/functions.h"
#include "language/machine/operators.h"
#include "language/machine/value-text.h"

typedef struct {
    SvMachine *machine;
    SvValue table;
    uint32_t wanted; /* how many matches for each key; 0 for all */
    uint32_t column;
} Search;

static uint32_t to_count(SvValue value)
{
    const double number = sv_number_or(value, 0);
    return number > -1 && number < UINT32_MAX ? (uint32_t)number : UINT32_MAX;
}

/* Notes a match. Returns whether more are wanted. */
static bool push_match(const Search *search, size_t index, size_t first)
{
    sv_push(search->machine, sv_from_number((double)index));
    return search->machine->height - first != search->wanted;
}

/* A key matches an entry's column, or in the first column the whole entry. */
static void push_rows_of(const Search *search, SvValue key)
{
    SvMachine *machine = search->machine;
    const size_t first = machine->height, count = sv_item_count(search->table);
    size_t row = 0;
    for (; row < count && !machine->error; row++) {
        const SvValue entry = sv_as_list(search->table)->items[row];
        const bool matches = (search->column == 0 && sv_values_equal(machine, key, entry)) ||
                             (search->column < sv_item_count(entry) &&
                              sv_values_equal(machine, key, sv_item(entry, search->column)));
        if (matches && !push_match(search, row, first))
            break;
    }
    sv_spend_on_items(machine, 4 * row);
}

static void push_positions_of(const Search *search, gunichar character)
{
    const size_t first = search->machine->height;
    size_t index = 0;
    for (const char *at = sv_as_string(search->table)->text; *at; at = g_utf8_next_char(at), index++)
        if (g_utf8_get_char(at) == character && !push_match(search, index, first))
            break;
    sv_spend_on_items(search->machine, index);
}

static gunichar first_character(SvMachine *machine, SvValue value)
{
    if (sv_is(value, SV_TYPE_STRING))
        return g_utf8_get_char(sv_as_string(value)->text);
    g_autoptr(GString) text = g_string_new(NULL);
    sv_append_bare_value(machine, text, value);
    return g_utf8_get_char(text->str);
}

/* A character matches the first one of an entry's column. False when an entry lacks that column. */
static bool push_rows_beginning(const Search *search, const char *character)
{
    SvMachine *machine = search->machine;
    const size_t first = machine->height;
    for (size_t row = 0; row < sv_item_count(search->table) && sv_spend(machine, 1); row++) {
        const SvValue entry = sv_item(search->table, row);
        if (search->column >= sv_item_count(entry)) {
            g_autofree char *text = sv_value_text(machine, entry);
            sv_warn(machine,
                    "Invalid entry in search vector at index %zu, required number of values in the entry: "
                    "%u. Invalid entry: %s",
                    row, search->column + 1, text);
            return false;
        }
        if (first_character(machine, sv_item(entry, search->column)) == g_utf8_get_char(character) &&
            !push_match(search, row, first))
            break;
    }
    if (machine->height == first && !machine->is_newer)
        sv_warn(machine, "search term not found: \"%.*s\"", (int)(g_utf8_next_char(character) - character),
                character);
    return true;
}

static SvValue search_characters(const Search *search, const char *characters)
{
    SvMachine *machine = search->machine;
    const size_t first = machine->height;
    for (const char *at = characters; *at && sv_spend(machine, 1); at = g_utf8_next_char(at)) {
        const size_t own = machine->height;
        if (sv_is(search->table, SV_TYPE_STRING)) {
            push_positions_of(search, g_utf8_get_char(at));
        } else if (!push_rows_beginning(search, at)) {
            sv_release(&machine->memory, sv_pop_list(machine, first));
            break;
        }
        if (search->wanted != 1)
            sv_push(machine, sv_pop_list(machine, own));
    }
    return sv_pop_list(machine, first);
}

static SvValue search(const SvCall *call)
{
    SvMachine *machine = call->machine;
    const SvValue keys = call->arguments[0];
    const Search search = {machine, call->arguments[1], call->count > 2 ? to_count(call->arguments[2]) : 1,
                           call->count > 3 ? to_count(call->arguments[3]) : 0};
    if (sv_is(keys, SV_TYPE_STRING))
        return search_characters(&search, sv_as_string(keys)->text);
    if (!sv_is_number(keys) && !sv_is(keys, SV_TYPE_LIST))
        return SV_UNDEFINED;
    const size_t first = machine->height;
    if (sv_is_number(keys))
        push_rows_of(&search, keys);
    for (size_t i = 0; i < sv_item_count(keys) && !machine->error; i++) {
        const size_t own = machine->height;
        push_rows_of(&search, sv_item(keys, i));
        if (search.wanted != 1 || machine->height == own)
            sv_push(machine, sv_pop_list(machine, own));
    }
    return sv_pop_list(machine, first);
}

/* Between the nearest rows on either side, which may stand in any order. */
static SvValue lookup(const SvCall *call)
{
    const double key = sv_as_number(call->arguments[0]);
    const SvValue table = call->arguments[1];
    if (!isfinite(key)) {
        g_autofree char *text = sv_value_text(call->machine, call->arguments[0]);
        sv_warn(call->machine, "lookup(%s, ...) first argument is not a number", text);
        return SV_UNDEFINED;
    }
    double low[2], high[2], row[2];
    if (!sv_read_numbers(sv_item(table, 0), 2, low))
        return SV_UNDEFINED;
    memcpy(high, low, sizeof high);
    sv_spend_on_items(call->machine, 4 * sv_item_count(table));
    for (size_t i = 1; i < sv_item_count(table); i++) {
        if (!sv_read_numbers(sv_item(table, i), 2, row))
            continue;
        if (row[0] <= key && (row[0] > low[0] || low[0] > key))
            memcpy(low, row, sizeof row);
        if (row[0] >= key && (row[0] < high[0] || high[0] < key))
            memcpy(high, row, sizeof row);
    }
    if (key <= low[0] || key >= high[0])
        return sv_from_number(key <= low[0] ? high[1] : low[1]);
    const double fraction = (key - low[0]) / (high[0] - low[0]);
    return sv_from_number(high[1] * fraction + low[1] * (1 - fraction));
}

const SvBuiltinFunction sv_search_functions[] = {
    {"search", search, 2, SV_MAX_ARGUMENTS, NULL},
    {"lookup", lookup, 2, 2, NULL},
    {0},
};
