/* Solids whose lines are hard to get right, for both engines' tests. */
#pragma once

#include "model/document.h"

/* One mesh of two balls of radius 10, about x = -1 and x = 1. */
SvDocument *sv_test_crossing_balls(void);

/* The XML of a ball of radius 10 whose top has been kneaded by many strokes along it, which leave slivers but
 * no creases. Free it with g_free(). */
char *sv_test_sculpted_ball(guint32 seed);
