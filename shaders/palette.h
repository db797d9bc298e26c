/* The colours of the styles, as 0xRRGGBB in sRGB, for the walk and for legends. It follows common.h. */
#ifndef SV_PALETTE_H
#define SV_PALETTE_H

/* The solid, in the styles that keep colour for their findings. */
#define SV_COLOUR_NEUTRAL 0xc4c8ceu

#define SV_COLOUR_OVERLAP 0xe01b24u
#define SV_COLOUR_TOUCH 0x1c71d8u
#define SV_COLOUR_SELF_CROSSING 0xf5a211u /* a winding number that is neither 0 nor 1 */

#define SV_COLOUR_RAW_FRONT 0x62a0eau
#define SV_COLOUR_RAW_BACK 0xff9040u
#define SV_COLOUR_TRIMMED 0xff5fb0u
#define SV_COLOUR_CUTTER 0xe0564bu
#define SV_COLOUR_WIRE 0x1d2733u

/* How much of what lies behind it a surface hides. */
#define SV_XRAY_OPACITY 0.3f
#define SV_WIRE_OPACITY 0.85f
#define SV_WIRE_FILL_OPACITY 0.35f
#define SV_NEUTRAL_OPACITY 0.25f /* the solid, around the findings of interference */
#define SV_FINDING_OPACITY 0.9f
#define SV_VEIL_OPACITY 0.55f /* a cap where a rule leaves a winding number out */
#define SV_CUTTER_OPACITY 0.08f
#define SV_TRIMMED_OPACITY 0.28f

/* Nothing that lies behind this much can change a pixel. */
#define SV_FULL_OPACITY 0.999f

/* Counts and winding numbers beyond these share the colour of the last. */
#define SV_COPLANARITY_MOST 6
#define SV_WINDING_LEAST (-3)
#define SV_WINDING_MOST 4

/* For the most faces that coincide anywhere along a pixel's ray. */
SV_FUNCTION uint sv_coplanarity_colour(int faces)
{
    return faces <= 1   ? SV_COLOUR_NEUTRAL
           : faces == 2 ? 0xf6d32du
           : faces == 3 ? 0xff7800u
           : faces == 4 ? 0xe01b24u
           : faces == 5 ? 0xa626b0u
                        : 0x3d2a8cu;
}

/* Green to red above zero, and blue to violet below. */
SV_FUNCTION uint sv_winding_colour(int winding)
{
    return winding <= -3   ? 0x613583u
           : winding == -2 ? 0x1c61d8u
           : winding == -1 ? 0x4fc3e8u
           : winding == 0  ? SV_COLOUR_NEUTRAL
           : winding == 1  ? 0x8fd97au
           : winding == 2  ? 0xf6d32du
           : winding == 3  ? 0xff7800u
                           : 0xe01b24u;
}

#endif
