/* The language's values. One is eight bytes: a double as it is, or a tag and a pointer in the bits of a NaN
 * that no arithmetic gives. What it points to never changes, and is counted by reference without atomics,
 * because a run has one thread. Constants, which runs share, have a count of zero that is left alone.
 *
 * Unless a function says otherwise, it borrows its arguments and returns a reference that the caller
 * releases. */
#pragma once

#include "language/memory.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
    uint64_t bits;
} SvValue;

/* The numbers are the tags: from SV_TYPE_STRING up, the value points to something counted. */
typedef enum {
    SV_TYPE_NUMBER = 0xFFF8,
    SV_TYPE_UNDEFINED = 0xFFF9,
    SV_TYPE_BOOLEAN = 0xFFFA,
    SV_TYPE_STRING = 0xFFFB,
    SV_TYPE_LIST = 0xFFFC,
    SV_TYPE_RANGE = 0xFFFD,
    SV_TYPE_FUNCTION = 0xFFFE,
    SV_TYPE_OBJECT = 0xFFFF,
} SvType;

#define SV_TAG_SHIFT 48
#define SV_TAGGED(type, payload) ((SvValue){(uint64_t)(type) << SV_TAG_SHIFT | (payload)})
#define SV_UNDEFINED SV_TAGGED(SV_TYPE_UNDEFINED, 0)

/* No value at all, which a source never sees: a variable before its assignment, an argument that was not
 * given, or the result of a generator. Its type is undefined. */
#define SV_ABSENT SV_TAGGED(SV_TYPE_UNDEFINED, 1)

typedef struct {
    uint32_t references;
    uint32_t size;   /* in bytes */
    uint32_t length; /* in characters; 0 until sv_string_length() has counted them */
    char text[];     /* UTF-8, ending in a zero */
} SvString;

/* A list that is another with items appended shares that one's storage while there is room, so that building
 * a list by recursion takes linear time.
 *
 * An object is a list of names and values in turn. After those, its storage has the positions of the names in
 * sorted order. */
typedef struct SvList {
    uint32_t references;
    uint32_t count;
    uint32_t stored, capacity; /* of `storage` */
    struct SvList *owner;      /* of the items; NULL when that is this list */
    SvValue *items;
    SvValue storage[];
} SvList;

typedef struct {
    uint32_t references;
    double begin, step, end;
} SvValueRange;

typedef struct SvDefinition SvDefinition;
typedef struct SvEnvironment SvEnvironment;

typedef struct {
    uint32_t references;
    const SvDefinition *definition;
    SvEnvironment *environment;
    SvValue object; /* that it was read from, for a parameter named `this`; or SV_ABSENT */
} SvClosure;

static inline bool sv_is_number(SvValue value)
{
    return value.bits < SV_UNDEFINED.bits;
}

static inline SvType sv_type(SvValue value)
{
    return sv_is_number(value) ? SV_TYPE_NUMBER : (SvType)(value.bits >> SV_TAG_SHIFT);
}

/* For any type but a number. */
static inline bool sv_is(SvValue value, SvType type)
{
    return value.bits >> SV_TAG_SHIFT == type;
}

static inline bool sv_is_absent(SvValue value)
{
    return value.bits == SV_ABSENT.bits;
}

static inline SvValue sv_from_number(double number)
{
    SvValue value;
    memcpy(&value.bits, &number, sizeof number);
    return value;
}

static inline SvValue sv_from_boolean(bool truth)
{
    return SV_TAGGED(SV_TYPE_BOOLEAN, truth);
}

static inline SvValue sv_from_pointer(SvType type, gconstpointer pointer)
{
    return SV_TAGGED(type, (uintptr_t)pointer);
}

/* NaN for what is no number. */
static inline double sv_as_number(SvValue value)
{
    double number;
    memcpy(&number, &value.bits, sizeof number);
    return number;
}

static inline double sv_number_or(SvValue value, double otherwise)
{
    return sv_is_number(value) ? sv_as_number(value) : otherwise;
}

/* Whether it is `true` itself. */
static inline bool sv_is_true(SvValue value)
{
    return value.bits == sv_from_boolean(true).bits;
}

static inline gpointer sv_as_pointer(SvValue value)
{
    return (gpointer)(uintptr_t)(value.bits & ((UINT64_C(1) << SV_TAG_SHIFT) - 1));
}

static inline SvString *sv_as_string(SvValue value)
{
    return sv_as_pointer(value);
}

static inline SvList *sv_as_list(SvValue value)
{
    return sv_as_pointer(value);
}

static inline const SvValueRange *sv_as_range(SvValue value)
{
    return sv_as_pointer(value);
}

static inline const SvClosure *sv_as_closure(SvValue value)
{
    return sv_as_pointer(value);
}

/* How many items it has as a list; 0 for any other type. */
static inline size_t sv_item_count(SvValue value)
{
    return sv_is(value, SV_TYPE_LIST) ? sv_as_list(value)->count : 0;
}

/* Borrowed. Undefined beyond the end, and for what is no list. */
static inline SvValue sv_item(SvValue list, size_t index)
{
    return index < sv_item_count(list) ? sv_as_list(list)->items[index] : SV_UNDEFINED;
}

/* NULL when nothing is to be counted. */
static inline uint32_t *sv_references(SvValue value)
{
    if (value.bits < SV_TAGGED(SV_TYPE_STRING, 0).bits)
        return NULL;
    uint32_t *references = sv_as_pointer(value);
    return *references ? references : NULL;
}

static inline SvValue sv_retain(SvValue value)
{
    uint32_t *references = sv_references(value);
    if (references)
        ++*references;
    return value;
}

void sv_value_destroy(SvMemory *memory, SvValue value);

static inline void sv_release(SvMemory *memory, SvValue value)
{
    uint32_t *references = sv_references(value);
    if (references && --*references == 0)
        sv_value_destroy(memory, value);
}

/* Makes a new string or list a constant, which lives as long as its memory. A list's items must be constants.
 */
SvValue sv_value_freeze(SvValue value);

/* As OpenSCAD's messages call it. */
const char *sv_type_name(SvValue value);

bool sv_is_truthy(SvValue value);

SvValue sv_string_new(SvMemory *memory, const char *text, size_t size);
size_t sv_string_length(SvString *string);

/* The string of the one character that begins at `text`. */
SvValue sv_character_new(SvMemory *memory, const char *text);

/* The caller fills in its items. */
static inline SvList *sv_list_new(SvMemory *memory, size_t count)
{
    SvList *list = sv_memory_take(memory, sizeof *list + count * sizeof(SvValue));
    *list =
        (SvList){.references = 1, .count = count, .stored = count, .capacity = count, .items = list->storage};
    return list;
}

static inline SvValue sv_from_list(const SvList *list)
{
    return sv_from_pointer(SV_TYPE_LIST, list);
}

SvValue sv_list_of_numbers(SvMemory *memory, const double *numbers, size_t count);

/* The items of `start`, then `more`, whose references it takes over. */
SvValue sv_list_append(SvMemory *memory, SvList *start, const SvValue *more, size_t more_count);

/* Whether it is a list of exactly so many numbers. Only then are they written. */
bool sv_read_numbers(SvValue value, size_t count, double *numbers);

SvValue sv_closure_new(SvMemory *memory, const SvDefinition *definition, SvEnvironment *environment,
                       SvValue object);

SvValue sv_range_new(SvMemory *memory, double begin, double step, double end);

/* UINT32_MAX for an endless one, and for any that is longer. */
uint32_t sv_range_count(const SvValueRange *range);

static inline double sv_range_item(const SvValueRange *range, size_t index)
{
    return index == 0 ? range->begin : range->begin + range->step * (double)index;
}

/* Takes over the values. The names differ. */
SvValue sv_object_new(SvMemory *memory, const char *const *names, const SvValue *values, size_t count);

/* Borrowed; SV_ABSENT when it has no such member. */
SvValue sv_object_member(SvValue object, const char *name);
