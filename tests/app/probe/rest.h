/* Tells when the program has dealt with its input. Both questions are asked of its state, never of a clock,
 * so the answers hold however busy the machine is. */
#pragma once

/* Runs the main loop until every event that the X server has sent is handled and drawn, the newest window has
 * the keyboard, and no button is still held down by a key. */
void sv_probe_wait_for_input(void);

/* The same, and on until no thread has work and the viewport shows its final picture. */
void sv_probe_wait_for_rest(void);
