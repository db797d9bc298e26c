/* The marks of a frame, found while the engine draws it.
 *
 * Writing a frame's depths, normals and leaves to memory and reading them back takes as long as drawing it.
 * So each patch is marked while it is in the cache, and only its borders are kept, to be compared afterwards.
 */
#pragma once

#include "render/paint/tracer.h"

typedef struct SvSurveyedPatch SvSurveyedPatch;

/* It starts zeroed. */
typedef struct {
    SvMarker marker;
    SvArea area; /* the frame, in samples */
    SvArea grid; /* the patches that it touches */
    SvSurveyedPatch *patches;
    size_t capacity;
} SvSurvey;

/* Makes `pass` report to the survey. It is about to draw `samples` on an engine that takes extras. */
void sv_survey_begin(SvSurvey *survey, const SvLines *lines, const SvSamples *samples, SvPass *pass);

/* After the pass, finds the marks between patches. */
void sv_survey_finish(SvSurvey *survey, SvWorkers *workers);

/* Resets `ink` to the lines in `rect`. */
void sv_survey_trace(const SvSurvey *survey, const SvTracer *tracer, SvArea rect, SvInk *ink);

void sv_survey_clear(SvSurvey *survey);
