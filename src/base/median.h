/* The median, which is how every timing is reported. */
#pragma once

#include <stddef.h>

/* Leaves the values sorted. There is at least one. */
double sv_median(double *values, size_t count);
