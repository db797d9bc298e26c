#include "model/kinds/shell.h"

#include "base/error.h"

const SvFieldChoice sv_opening_choices[] = {
    [SV_OPEN_NONE] = {"none", N_("Nowhere")},
    [SV_OPEN_TOP] = {"top", N_("Top")},
    [SV_OPEN_BOTTOM] = {"bottom", N_("Bottom")},
    [SV_OPEN_FRONT] = {"front", N_("Front")},
    [SV_OPEN_BACK] = {"back", N_("Back")},
    [SV_OPEN_LEFT] = {"left", N_("Left")},
    [SV_OPEN_RIGHT] = {"right", N_("Right")},
    [SV_OPEN_TOP_AND_BOTTOM] = {"top-and-bottom", N_("Top and Bottom")},
    [SV_OPEN_FRONT_AND_BACK] = {"front-and-back", N_("Front and Back")},
    [SV_OPEN_LEFT_AND_RIGHT] = {"left-and-right", N_("Left and Right")},
    {0},
};

SvWallParams sv_shell_wall_params(const SvShape *shape)
{
    static const SvWallParams openings[] = {
        [SV_OPEN_NONE] = {0},
        [SV_OPEN_TOP] = {0, {{{0, 0, 1}}}, 1},
        [SV_OPEN_BOTTOM] = {0, {{{0, 0, -1}}}, 1},
        [SV_OPEN_FRONT] = {0, {{{0, -1, 0}}}, 1},
        [SV_OPEN_BACK] = {0, {{{0, 1, 0}}}, 1},
        [SV_OPEN_LEFT] = {0, {{{-1, 0, 0}}}, 1},
        [SV_OPEN_RIGHT] = {0, {{{1, 0, 0}}}, 1},
        [SV_OPEN_TOP_AND_BOTTOM] = {0, {{{0, 0, 1}}, {{0, 0, -1}}}, 2},
        [SV_OPEN_FRONT_AND_BACK] = {0, {{{0, -1, 0}}, {{0, 1, 0}}}, 2},
        [SV_OPEN_LEFT_AND_RIGHT] = {0, {{{-1, 0, 0}}, {{1, 0, 0}}}, 2},
    };
    SvWallParams params = openings[shape->shell.opening];
    params.thickness = shape->shell.thickness;
    return params;
}
