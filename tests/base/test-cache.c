#include "base/cache.h"
#include "tests/support/suite.h"

#include <stdbool.h>

enum {
    MEGABYTE = 1 << 20
};

static SvDigest key_of(int number)
{
    SvDigest key = sv_digest_start("number");
    sv_digest_add(&key, (uint64_t)number);
    return key;
}

/* Uses the value of that number, which stands for a megabyte. Returns whether the cache had it. */
static bool use(SvCache *cache, int number)
{
    int *value = sv_cache_lookup(cache, key_of(number));
    const bool had = value != NULL;
    if (!had) {
        value = g_atomic_rc_box_dup(sizeof number, &number);
        sv_cache_insert(cache, key_of(number), value, MEGABYTE, g_atomic_rc_box_release);
    }
    ck_assert_int_eq(*value, number);
    g_atomic_rc_box_release(value);
    return had;
}

START_TEST(a_long_drag_stays_within_bounds_and_keeps_what_does_not_change)
{
    g_autoptr(SvCache) cache = sv_cache_new();
    for (int round = 1; round < 1000; round++) {
        ck_assert(use(cache, 0) == (round > 1));
        ck_assert(!use(cache, round));
        sv_cache_trim(cache);
        ck_assert_uint_le(sv_cache_bytes(cache), SV_CACHE_SPARE_BYTES + 3 * MEGABYTE);
    }
    ck_assert(use(cache, 990) && !use(cache, 1));
}
END_TEST

START_TEST(a_model_larger_than_the_spare_room_is_kept_whole)
{
    g_autoptr(SvCache) cache = sv_cache_new();
    for (int round = 0; round < 3; round++) {
        for (int part = 0; part < 5 * (SV_CACHE_SPARE_BYTES / MEGABYTE); part++)
            ck_assert(use(cache, part) == (round > 0));
        sv_cache_trim(cache);
        sv_cache_trim(cache);
    }
}
END_TEST

START_TEST(digests_tell_order_and_borders_apart)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(sv_digest_hash, sv_digest_equal, g_free, NULL);
    static const char *const words[] = {"", "a", "b", "ab", "abcdefgh", "abcdefghi"};
    for (size_t i = 0; i < G_N_ELEMENTS(words) * G_N_ELEMENTS(words); i++)
        for (int number = -50; number < 50; number++) {
            SvDigest digest = sv_digest_start(words[i / G_N_ELEMENTS(words)]);
            sv_digest_add_string(&digest, words[i % G_N_ELEMENTS(words)]);
            sv_digest_add_numbers(&digest, (double[]){number, -number}, 2);
            ck_assert(g_hash_table_add(seen, g_memdup2(&digest, sizeof digest)));
        }
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("cache", &tests);
    tcase_add_test(tests, a_long_drag_stays_within_bounds_and_keeps_what_does_not_change);
    tcase_add_test(tests, a_model_larger_than_the_spare_room_is_kept_whole);
    tcase_add_test(tests, digests_tell_order_and_borders_apart);
    return suite;
}
