/* What a fuse was made from, in a few bytes that are saved with it. Unlike a digest, it lets coordinates
 * differ in their last digits. How it is worked out is part of the document format. */
#pragma once

#include "geometry/mesh.h"

/* It starts zeroed. */
typedef struct {
    uint64_t structure; /* a hash of all that must be exactly the same */
    double measure;     /* the sum of the numbers, each with a weight drawn from `structure` */
    double squares; /* the sum of their squares, which tells what is a small difference. It is not saved */
} SvSignature;

void sv_signature_add_word(SvSignature *signature, uint64_t word);
void sv_signature_add_string(SvSignature *signature, const char *string);
void sv_signature_add_numbers(SvSignature *signature, const double *numbers, size_t count);
void sv_signature_add_mesh(SvSignature *signature, const SvMesh *mesh);
void sv_signature_add_signature(SvSignature *signature, const SvSignature *part);

bool sv_signatures_match(const SvSignature *a, const SvSignature *b);
