/* A 128-bit fingerprint of a run of values, by which equal content is recognised without being compared. It
 * guards against chance, not against an adversary, and is never saved. */
#pragma once

#include <glib.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint64_t low, high;
} SvDigest;

/* Each step permutes the 128 bits, so runs that differ in one word never meet. */
static inline void sv_digest_add(SvDigest *digest, uint64_t word)
{
    uint64_t low = (digest->low ^ word) * UINT64_C(0x9E3779B97F4A7C15);
    low ^= low >> 32;
    uint64_t high = (digest->high + low + 1) * UINT64_C(0xD6E8FEB86659FD93);
    high ^= high >> 29;
    *digest = (SvDigest){low + high, high};
}

static inline void sv_digest_add_numbers(SvDigest *digest, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double number = numbers[i] + 0.0; /* minus zero is zero */
        uint64_t word;
        memcpy(&word, &number, sizeof word);
        sv_digest_add(digest, word);
    }
}

static inline void sv_digest_add_digest(SvDigest *digest, SvDigest part)
{
    sv_digest_add(digest, part.low);
    sv_digest_add(digest, part.high);
}

/* NULL counts as empty. */
static inline void sv_digest_add_string(SvDigest *digest, const char *string)
{
    const size_t length = string ? strlen(string) : 0;
    sv_digest_add(digest, length);
    for (size_t at = 0; at < length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, string + at, MIN(sizeof word, length - at));
        sv_digest_add(digest, word);
    }
}

/* `subject` keeps apart the digests of different sorts of thing. */
static inline SvDigest sv_digest_start(const char *subject)
{
    SvDigest digest = {0, 0};
    sv_digest_add_string(&digest, subject);
    return digest;
}

/* For a GHashTable whose keys point to digests. */
static inline guint sv_digest_hash(gconstpointer digest)
{
    return (guint)((const SvDigest *)digest)->high;
}

static inline gboolean sv_digest_equal(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(SvDigest)) == 0;
}
