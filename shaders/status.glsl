/* What fragment shaders tell the engine (SvGlStatus), and the bound on their work. No other stage includes
 * this, since a driver need not allow them storage blocks. */

layout(std430, binding = 0) buffer Status
{
    uint allocated[5];
    uint wanted, held, lost;
    uint later_rounds;
    uint trouble;
    uvec2 tallies[]; /* of tally.glsl, which would be one block too many by themselves */
}
status;

#define LACKED_PLACES 1u
#define TALLY_FULL 2u
#define CUT_SHORT 4u

/* Every loop whose length depends on the scene counts its laps here, and ends when they run out. The engine
 * then draws the frame in a way that does less in one pass. */
const uint MOST_LAPS = 50000u;
uint laps = 0u;

bool has_laps()
{
    return laps < MOST_LAPS;
}

/* What has spoilt this pixel. */
uint trouble = 0u;

void report_trouble()
{
    /* llvmpipe has a budget of its own for all the loops of the pixels that run together, after which each
     * loop runs just once. */
    uint lap = 0u;
    while (lap < tile.sentinel_laps)
        lap++;
    trouble |= !has_laps() || lap != tile.sentinel_laps ? CUT_SHORT : 0u;
    if (trouble != 0u)
        atomicOr(status.trouble, trouble);
}
