#include "language/machine/products.h"

/* The index of the first item that is no number; the list's length when all are. */
static size_t count_numbers(const SvList *list)
{
    size_t count = 0;
    while (count < list->count && sv_is_number(list->items[count]))
        count++;
    return count;
}

static bool check_vector(SvMachine *machine, const SvList *vector)
{
    const size_t numbers = count_numbers(vector);
    if (numbers < vector->count)
        sv_warn(machine, "Vector must contain only numbers. Problem at index %zu", numbers);
    return numbers == vector->count;
}

/* Its first row is a list. */
static bool check_matrix(SvMachine *machine, const SvList *matrix)
{
    const size_t width = sv_item_count(matrix->items[0]);
    if (!sv_spend_on_items(machine, matrix->count * (width + 1)))
        return false;
    for (size_t row = 0; row < matrix->count; row++) {
        if (!sv_is(matrix->items[row], SV_TYPE_LIST) || sv_item_count(matrix->items[row]) != width) {
            sv_warn(machine, "Matrix must be rectangular. Problem at row %zu", row);
            return false;
        }
        const size_t numbers = count_numbers(sv_as_list(matrix->items[row]));
        if (numbers < width) {
            sv_warn(machine, "Matrix must contain only numbers. Problem at row %zu, col %zu", row, numbers);
            return false;
        }
    }
    return true;
}

static SvValue dot(const SvList *a, const SvList *b)
{
    double sum = 0;
    for (size_t i = 0; i < a->count; i++)
        sum += sv_as_number(a->items[i]) * sv_as_number(b->items[i]);
    return sv_from_number(sum);
}

static SvValue combine_rows(SvMachine *machine, const SvList *weights, const SvList *matrix)
{
    SvList *result = sv_list_new(&machine->memory, sv_item_count(matrix->items[0]));
    for (size_t column = 0; column < result->count; column++) {
        double sum = 0;
        for (size_t row = 0; row < matrix->count; row++)
            sum += sv_as_number(weights->items[row]) *
                   sv_as_number(sv_as_list(matrix->items[row])->items[column]);
        result->items[column] = sv_from_number(sum);
    }
    return sv_from_list(result);
}

static SvValue vector_times_vector(SvMachine *machine, const SvList *a, const SvList *b)
{
    if (a->count != b->count) {
        sv_warn(machine, "vector*vector requires matching lengths (%u != %u)", a->count, b->count);
        return SV_UNDEFINED;
    }
    const size_t first_numbers = count_numbers(a), second_numbers = count_numbers(b);
    const size_t numbers = MIN(first_numbers, second_numbers);
    if (numbers == a->count)
        return dot(a, b);
    sv_warn(machine, "undefined operation (%s * %s)", sv_type_name(a->items[numbers]),
            sv_type_name(b->items[numbers]));
    return SV_UNDEFINED;
}

static SvValue vector_times_matrix(SvMachine *machine, const SvList *vector, const SvList *matrix)
{
    if (vector->count != matrix->count)
        sv_warn(machine, "vector*matrix requires vector length to match matrix row count (%u != %u)",
                vector->count, matrix->count);
    else if (check_vector(machine, vector) && check_matrix(machine, matrix))
        return combine_rows(machine, vector, matrix);
    return SV_UNDEFINED;
}

static SvValue matrix_times_vector(SvMachine *machine, const SvList *matrix, const SvList *vector)
{
    if (sv_item_count(matrix->items[0]) != vector->count) {
        sv_warn(machine, "matrix*vector requires matrix column count to match vector length (%zu != %u)",
                sv_item_count(matrix->items[0]), vector->count);
        return SV_UNDEFINED;
    }
    if (!check_matrix(machine, matrix) || !check_vector(machine, vector))
        return SV_UNDEFINED;
    SvList *result = sv_list_new(&machine->memory, matrix->count);
    for (size_t row = 0; row < matrix->count; row++)
        result->items[row] = dot(sv_as_list(matrix->items[row]), vector);
    return sv_from_list(result);
}

static SvValue matrix_times_matrix(SvMachine *machine, const SvList *a, const SvList *b)
{
    for (size_t row = 0; row < a->count; row++) {
        const size_t width = sv_item_count(a->items[row]);
        if (width == b->count)
            continue;
        if (row == 0)
            sv_warn(machine,
                    "matrix*matrix requires left operand column count to match right operand row count (%zu "
                    "!= %u)",
                    width, b->count);
        else
            sv_warn(machine,
                    "matrix*matrix left operand row length does not match right operand row count (%zu != "
                    "%u) at row %zu",
                    width, b->count, row);
        return SV_UNDEFINED;
    }
    if (!check_matrix(machine, a) || !check_matrix(machine, b))
        return SV_UNDEFINED;
    const size_t row_cost = b->count * sv_item_count(b->items[0]);
    SvList *result = sv_list_new(&machine->memory, a->count);
    for (size_t row = 0; row < a->count; row++)
        result->items[row] = sv_spend_on_items(machine, row_cost)
                                 ? combine_rows(machine, sv_as_list(a->items[row]), b)
                                 : SV_UNDEFINED;
    return sv_from_list(result);
}

SvValue sv_multiply_lists(SvMachine *machine, SvValue left, SvValue right)
{
    const SvList *a = sv_as_list(left), *b = sv_as_list(right);
    if (a->count == 0 || b->count == 0) {
        sv_warn(machine, "Multiplication is undefined on empty vectors");
        return SV_UNDEFINED;
    }
    sv_spend_on_items(machine, a->count);
    const SvValue first = a->items[0], second = b->items[0];
    if (sv_is_number(first) && sv_is_number(second))
        return vector_times_vector(machine, a, b);
    if (sv_is_number(first) && sv_is(second, SV_TYPE_LIST))
        return vector_times_matrix(machine, a, b);
    if (sv_is(first, SV_TYPE_LIST) && sv_is_number(second))
        return matrix_times_vector(machine, a, b);
    if (sv_is(first, SV_TYPE_LIST) && sv_is(second, SV_TYPE_LIST))
        return matrix_times_matrix(machine, a, b);
    sv_warn(machine, "undefined vector*vector multiplication where first elements are types %s and %s",
            sv_type_name(first), sv_type_name(second));
    return SV_UNDEFINED;
}
