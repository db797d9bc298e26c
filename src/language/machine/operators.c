#include "language/machine/operators.h"

#include "language/machine/products.h"

static bool lists_equal(SvMachine *machine, const SvList *a, const SvList *b)
{
    if (a->count != b->count || !sv_spend_on_nested(machine, a->count))
        return false;
    for (size_t i = 0; i < a->count; i++) {
        const SvValue first = a->items[i], second = b->items[i];
        if (sv_is_number(first) ? sv_as_number(first) != sv_as_number(second)
                                : !sv_values_equal(machine, first, second))
            return false;
    }
    return true;
}

static int compare_numbers(double a, double b)
{
    return (a > b) - (a < b);
}

/* As the lists of their items would compare, nearly. */
static int compare_ranges(const SvValueRange *a, const SvValueRange *b)
{
    const uint32_t first_count = sv_range_count(a), second_count = sv_range_count(b);
    int order = 0;
    if (first_count > 0 && second_count > 0)
        order =
            a->begin != b->begin ? compare_numbers(a->begin, b->begin) : compare_numbers(a->step, b->step);
    return order != 0 ? order : compare_numbers(first_count, second_count);
}

static int compare_strings(SvMachine *machine, const SvString *a, const SvString *b)
{
    sv_spend_on_items(machine, MIN(a->size, b->size) / 32);
    return strcmp(a->text, b->text);
}

bool sv_values_equal(SvMachine *machine, SvValue a, SvValue b)
{
    if (sv_type(a) != sv_type(b))
        return false;
    switch (sv_type(a)) {
    case SV_TYPE_NUMBER:
        return sv_as_number(a) == sv_as_number(b);
    case SV_TYPE_STRING:
        return sv_as_string(a)->size == sv_as_string(b)->size &&
               compare_strings(machine, sv_as_string(a), sv_as_string(b)) == 0;
    case SV_TYPE_LIST:
    case SV_TYPE_OBJECT:
        return lists_equal(machine, sv_as_list(a), sv_as_list(b));
    case SV_TYPE_RANGE:
        return compare_ranges(sv_as_range(a), sv_as_range(b)) == 0;
    case SV_TYPE_UNDEFINED:
    case SV_TYPE_BOOLEAN:
    case SV_TYPE_FUNCTION:
        break;
    }
    return a.bits == b.bits;
}

/* Where a comparison found no order. */
typedef struct {
    SvValue left, right;
    size_t index; /* in the outermost lists */
} Unordered;

/* Sets `order` as strcmp() would, or returns false. Lists are in the order of their first difference. */
static bool compare(SvMachine *machine, SvValue a, SvValue b, int *order, Unordered *unordered)
{
    const SvType type = sv_type(a) == sv_type(b) ? sv_type(a) : SV_TYPE_UNDEFINED;
    *order = 0;
    if (type == SV_TYPE_NUMBER) {
        *order = compare_numbers(sv_as_number(a), sv_as_number(b));
    } else if (type == SV_TYPE_BOOLEAN) {
        *order = sv_is_true(a) - sv_is_true(b);
    } else if (type == SV_TYPE_STRING) {
        *order = compare_strings(machine, sv_as_string(a), sv_as_string(b));
    } else if (type == SV_TYPE_RANGE) {
        *order = compare_ranges(sv_as_range(a), sv_as_range(b));
    } else if (type == SV_TYPE_LIST) {
        const size_t shared = MIN(sv_item_count(a), sv_item_count(b));
        for (size_t i = 0; i < shared && *order == 0 && sv_spend_on_nested(machine, 0); i++)
            if (!compare(machine, sv_item(a, i), sv_item(b, i), order, unordered)) {
                unordered->index = i;
                return false;
            }
        if (*order == 0)
            *order = compare_numbers((double)sv_item_count(a), (double)sv_item_count(b));
    } else {
        *unordered = (Unordered){a, b, 0};
        return false;
    }
    return true;
}

bool sv_value_precedes(SvMachine *machine, SvValue a, SvValue b)
{
    int order;
    return compare(machine, a, b, &order, &(Unordered){0}) && order < 0;
}

static SvValue refuse(SvMachine *machine, SvTokenKind operation, SvValue a, SvValue b)
{
    sv_warn(machine, "undefined operation (%s %s %s)", sv_type_name(a), sv_token_spelling(operation),
            sv_type_name(b));
    return SV_UNDEFINED;
}

static SvValue order_values(SvMachine *machine, SvTokenKind operation, SvValue a, SvValue b)
{
    int order;
    Unordered unordered;
    if (compare(machine, a, b, &order, &unordered))
        return sv_operate_on_numbers(operation, order, 0);
    if (sv_type(a) != sv_type(b))
        return refuse(machine, operation, a, b);
    if (sv_is(a, SV_TYPE_LIST))
        sv_warn(machine, "undefined operation (%s %s %s)\n\tin vector comparison at index %zu",
                sv_type_name(unordered.left), sv_token_spelling(operation), sv_type_name(unordered.right),
                unordered.index);
    else
        sv_warn(machine, "operation undefined (%s %s %s)", sv_type_name(a), sv_token_spelling(operation),
                sv_type_name(b));
    return SV_UNDEFINED;
}

/* Lists are added and subtracted item by item, and multiplied or divided by a number. */
static bool goes_by_items(SvTokenKind operation, SvValue a, SvValue b)
{
    if (operation == SV_TOKEN_PLUS || operation == SV_TOKEN_MINUS)
        return sv_is(a, SV_TYPE_LIST) && sv_is(b, SV_TYPE_LIST);
    return (operation == SV_TOKEN_TIMES || operation == SV_TOKEN_DIVIDE) &&
           ((sv_is(a, SV_TYPE_LIST) && sv_is_number(b)) || (sv_is_number(a) && sv_is(b, SV_TYPE_LIST)));
}

/* An item for which the operation is not defined becomes `undef`, without a warning. */
static SvValue operate_by_items(SvMachine *machine, SvTokenKind operation, SvValue a, SvValue b)
{
    const SvValue *first = sv_is_number(a) ? NULL : sv_as_list(a)->items;
    const SvValue *second = sv_is_number(b) ? NULL : sv_as_list(b)->items;
    const size_t count =
        MIN(first ? sv_as_list(a)->count : UINT32_MAX, second ? sv_as_list(b)->count : UINT32_MAX);
    if (!sv_spend_on_nested(machine, count))
        return SV_UNDEFINED;
    SvList *result = sv_list_new(&machine->memory, count);
    for (size_t i = 0; i < count; i++) {
        const SvValue left = first ? first[i] : a, right = second ? second[i] : b;
        if (sv_is_number(left) && sv_is_number(right))
            result->items[i] = sv_operate_on_numbers(operation, sv_as_number(left), sv_as_number(right));
        else
            result->items[i] = goes_by_items(operation, left, right)
                                   ? operate_by_items(machine, operation, left, right)
                                   : SV_UNDEFINED;
    }
    return sv_from_list(result);
}

static int64_t to_integer(SvValue value)
{
    const double number = sv_as_number(value);
    return fabs(number) < 0x1p63 ? (int64_t)number : number > 0 ? INT64_MAX : INT64_MIN;
}

static SvValue operate_on_bits(SvMachine *machine, SvTokenKind operation, int64_t a, int64_t b)
{
    if (operation == SV_TOKEN_BIT_AND || operation == SV_TOKEN_BIT_OR)
        return sv_from_number((double)(operation == SV_TOKEN_BIT_AND ? a & b : a | b));
    if (b < 0 || b >= 64) {
        sv_warn(machine, "%s", b < 0 ? "negative shift" : "shift too large");
        return SV_UNDEFINED;
    }
    return sv_from_number((double)(operation == SV_TOKEN_SHIFT_LEFT ? (int64_t)((uint64_t)a << b) : a >> b));
}

SvValue sv_operate(SvMachine *machine, SvTokenKind operation, SvValue left, SvValue right)
{
    const bool numbers = sv_is_number(left) && sv_is_number(right);
    switch (operation) {
    case SV_TOKEN_BIT_AND:
    case SV_TOKEN_BIT_OR:
    case SV_TOKEN_SHIFT_LEFT:
    case SV_TOKEN_SHIFT_RIGHT:
        return numbers ? operate_on_bits(machine, operation, to_integer(left), to_integer(right))
                       : refuse(machine, operation, left, right);
    case SV_TOKEN_EQUAL:
    case SV_TOKEN_UNEQUAL:
        return sv_from_boolean(sv_values_equal(machine, left, right) == (operation == SV_TOKEN_EQUAL));
    case SV_TOKEN_LESS:
    case SV_TOKEN_LESS_OR_EQUAL:
    case SV_TOKEN_GREATER:
    case SV_TOKEN_GREATER_OR_EQUAL:
        if (!numbers)
            return order_values(machine, operation, left, right);
        break;
    default:
        break;
    }
    if (numbers)
        return sv_operate_on_numbers(operation, sv_as_number(left), sv_as_number(right));
    if (goes_by_items(operation, left, right))
        return operate_by_items(machine, operation, left, right);
    if (operation == SV_TOKEN_TIMES && sv_is(left, SV_TYPE_LIST) && sv_is(right, SV_TYPE_LIST))
        return sv_multiply_lists(machine, left, right);
    return refuse(machine, operation, left, right);
}

SvValue sv_operate_unary(SvMachine *machine, SvTokenKind operation, SvValue operand)
{
    if (sv_is_number(operand))
        return sv_from_number(operation == SV_TOKEN_MINUS ? -sv_as_number(operand)
                                                          : (double)~to_integer(operand));
    if (operation == SV_TOKEN_MINUS && sv_is(operand, SV_TYPE_LIST))
        return operate_by_items(machine, SV_TOKEN_TIMES, operand, sv_from_number(-1));
    sv_warn(machine, "undefined operation (%s%s)", sv_token_spelling(operation), sv_type_name(operand));
    return SV_UNDEFINED;
}

static SvValue character_at(SvMachine *machine, SvString *string, size_t position)
{
    if (string->length == 0)
        sv_spend_on_items(machine, string->size);
    if (position >= sv_string_length(string))
        return SV_UNDEFINED;
    if (string->length == string->size)
        return sv_character_new(&machine->memory, string->text + position);
    sv_spend_on_items(machine, position);
    return sv_character_new(&machine->memory, g_utf8_offset_to_pointer(string->text, (glong)position));
}

static SvValue member_named(SvMachine *machine, SvValue object, const char *name)
{
    const SvValue member = sv_object_member(object, name);
    const SvClosure *method = sv_is(member, SV_TYPE_FUNCTION) ? sv_as_closure(member) : NULL;
    if (method && method->definition->this_parameter)
        return sv_closure_new(&machine->memory, method->definition, method->environment, object);
    return sv_is_absent(member) ? SV_UNDEFINED : sv_retain(member);
}

SvValue sv_index(SvMachine *machine, SvValue whole, SvValue index)
{
    if (sv_is(whole, SV_TYPE_OBJECT) && sv_is(index, SV_TYPE_STRING))
        return member_named(machine, whole, sv_as_string(index)->text);
    if (!(sv_as_number(index) > -1 && sv_as_number(index) < UINT32_MAX))
        return SV_UNDEFINED;
    const size_t position = (size_t)sv_as_number(index);
    if (sv_is(whole, SV_TYPE_STRING))
        return character_at(machine, sv_as_string(whole), position);
    if (sv_is(whole, SV_TYPE_RANGE) && position < 3) {
        const SvValueRange *range = sv_as_range(whole);
        return sv_from_number((double[]){range->begin, range->step, range->end}[position]);
    }
    return sv_retain(sv_item(whole, position));
}

/* v.x, or v.zyx for several at once. */
static SvValue swizzle(SvMachine *machine, SvValue vector, const SvSymbol *name)
{
    const char *axes = strspn(name->name, "xyzw") == name->size ? "xyzw" : "rgba";
    if (name->size > 4 || strspn(name->name, axes) != name->size)
        return SV_UNDEFINED;
    if (name->size == 1)
        return sv_retain(sv_item(vector, strchr(axes, *name->name) - axes));
    SvList *result = sv_list_new(&machine->memory, name->size);
    for (size_t i = 0; i < name->size; i++)
        result->items[i] = sv_retain(sv_item(vector, strchr(axes, name->name[i]) - axes));
    return sv_from_list(result);
}

SvValue sv_member(SvMachine *machine, SvValue whole, const SvSymbol *name)
{
    static const char *const range_members[] = {"begin", "step", "end"};
    if (sv_is(whole, SV_TYPE_LIST))
        return swizzle(machine, whole, name);
    if (sv_is(whole, SV_TYPE_OBJECT))
        return member_named(machine, whole, name->name);
    for (size_t i = 0; sv_is(whole, SV_TYPE_RANGE) && i < G_N_ELEMENTS(range_members); i++)
        if (g_str_equal(name->name, range_members[i]))
            return sv_index(machine, whole, sv_from_number((double)i));
    return SV_UNDEFINED;
}
