#include "model/steps/fuse/signature.h"

/* As a share of the length of the vector of all the numbers. */
#define TOLERANCE 1e-9

void sv_signature_add_word(SvSignature *signature, uint64_t word)
{
    const uint64_t mixed = (signature->structure + word + 1) * UINT64_C(0x9E3779B97F4A7C15);
    signature->structure = mixed ^ mixed >> 32;
}

void sv_signature_add_string(SvSignature *signature, const char *string)
{
    do
        sv_signature_add_word(signature, (unsigned char)*string);
    while (*string++);
}

/* From 0.5 to 1.5, of either sign. */
static double next_weight(SvSignature *signature)
{
    sv_signature_add_word(signature, 0);
    const double weight = 0.5 + (double)(signature->structure >> 32) / UINT32_MAX;
    return signature->structure & 1 ? weight : -weight;
}

void sv_signature_add_numbers(SvSignature *signature, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        signature->measure += next_weight(signature) * numbers[i];
        signature->squares += numbers[i] * numbers[i];
    }
}

void sv_signature_add_mesh(SvSignature *signature, const SvMesh *mesh)
{
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corner = mesh->triangles[i].corner;
        sv_signature_add_word(signature, (uint64_t)corner[0] << 40 ^ (uint64_t)corner[1] << 20 ^ corner[2]);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        sv_signature_add_numbers(signature, mesh->vertices[i].at, 3);
}

void sv_signature_add_signature(SvSignature *signature, const SvSignature *part)
{
    sv_signature_add_word(signature, part->structure);
    signature->measure += next_weight(signature) * part->measure;
    signature->squares += part->squares;
}

bool sv_signatures_match(const SvSignature *a, const SvSignature *b)
{
    return a->structure == b->structure &&
           !(fabs(a->measure - b->measure) > TOLERANCE * sqrt(fmax(a->squares, b->squares)));
}
