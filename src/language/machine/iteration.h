/* Going through what a `for` or an `each` is given: the items of a list or a range, the characters of a
 * string, the names of an object, nothing for `undef`, and any other value once. */
#pragma once

#include "language/machine/machine.h"

typedef struct {
    SvValue whole; /* borrowed */
    size_t position, end;
} SvIteration;

/* A range of too many items gives none, with a warning about `place`. */
SvIteration sv_iteration_start(SvMachine *machine, SvValue whole, SvPlace place);

/* Gives the next item as a new reference. False at the end, and once the run has failed. */
static inline bool sv_iteration_next(SvMachine *machine, SvIteration *iteration, SvValue *item)
{
    if (iteration->position >= iteration->end || !sv_spend(machine, 1))
        return false;
    const SvValue whole = iteration->whole;
    const size_t position = iteration->position++;
    if (sv_is(whole, SV_TYPE_RANGE)) {
        *item = sv_from_number(sv_range_item(sv_as_range(whole), position));
    } else if (sv_is(whole, SV_TYPE_LIST) || sv_is(whole, SV_TYPE_OBJECT)) {
        *item = sv_retain(sv_as_list(whole)->items[position]);
        iteration->position += sv_is(whole, SV_TYPE_OBJECT);
    } else if (sv_is(whole, SV_TYPE_STRING)) {
        *item = sv_character_new(&machine->memory, sv_as_string(whole)->text + position);
        iteration->position = position + sv_as_string(*item)->size;
    } else {
        *item = sv_retain(whole);
    }
    return true;
}

/* A loop over the one variable of a heading:
 *
 *     for (SvLoop loop = sv_loop_start(...); sv_loop_next(machine, &loop);)
 *         ... loop.environment ...
 *
 * It has to run until sv_loop_next() returns false, which cleans up. */
typedef struct {
    SvIteration iteration;
    const SvHeading *heading;
    SvEnvironment *environment;
    uint32_t saved_count;
} SvLoop;

SvLoop sv_loop_start(SvMachine *machine, const SvHeading *heading, SvEnvironment *outer);
bool sv_loop_next(SvMachine *machine, SvLoop *loop);
