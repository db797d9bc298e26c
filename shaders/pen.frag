/* A round dot with a soft rim, for MAX blending. A line thinner than a pixel is drawn fainter instead. */

flat in ivec2 press;
flat in float width;

layout(location = 0) out float coverage;

void main()
{
    float away = length(vec2(ivec2(gl_FragCoord.xy) * 256 + 128 - press)) / 256.0;
    coverage = min(width, 1.0) * clamp(0.5 * max(width, 1.0) + 0.5 - away, 0.0, 1.0);
}
