#include "model/steps/fuse/fuse.h"

#define POLL_TIME (G_USEC_PER_SEC / 50)

enum {
    KEPT_FUSIONS = 4
};

struct SvFuse {
    SvShardFate shards;
    GMutex lock;
    GCond released;
    GPtrArray *fusions;
    bool is_claimed;
    double fraction;
};

SvFusion *sv_fusion_new(const SvSignature *of)
{
    SvFusion *fusion = g_atomic_rc_box_new0(SvFusion);
    fusion->of = *of;
    return fusion;
}

SvFusion *sv_fusion_ref(SvFusion *fusion)
{
    return g_atomic_rc_box_acquire(fusion);
}

static void clear_fusion(gpointer data)
{
    SvFusion *fusion = data;
    g_clear_pointer(&fusion->splice, sv_splice_unref);
    g_free(fusion->fault);
}

void sv_fusion_unref(SvFusion *fusion)
{
    g_atomic_rc_box_release_full(fusion, clear_fusion);
}

SvFuse *sv_fuse_new(SvShardFate shards)
{
    SvFuse *fuse = g_atomic_rc_box_new0(SvFuse);
    fuse->shards = shards;
    g_mutex_init(&fuse->lock);
    g_cond_init(&fuse->released);
    fuse->fusions = g_ptr_array_new_with_free_func((GDestroyNotify)sv_fusion_unref);
    return fuse;
}

SvFuse *sv_fuse_ref(SvFuse *fuse)
{
    return g_atomic_rc_box_acquire(fuse);
}

static void clear_fuse(gpointer data)
{
    SvFuse *fuse = data;
    g_mutex_clear(&fuse->lock);
    g_cond_clear(&fuse->released);
    g_ptr_array_unref(fuse->fusions);
}

void sv_fuse_unref(SvFuse *fuse)
{
    g_atomic_rc_box_release_full(fuse, clear_fuse);
}

SvShardFate sv_fuse_shard_fate(const SvFuse *fuse)
{
    return fuse->shards;
}

SvFusion *sv_fuse_find(SvFuse *fuse, const SvSignature *of)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fuse->lock);
    for (guint i = fuse->fusions->len; i-- > 0;) {
        SvFusion *fusion = fuse->fusions->pdata[i];
        if (sv_signatures_match(&fusion->of, of))
            return sv_fusion_ref(fusion);
    }
    return NULL;
}

SvFusion *sv_fuse_latest(SvFuse *fuse)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fuse->lock);
    for (guint i = fuse->fusions->len; i-- > 0;) {
        SvFusion *fusion = fuse->fusions->pdata[i];
        if (fusion->splice)
            return sv_fusion_ref(fusion);
    }
    return NULL;
}

void sv_fuse_keep(SvFuse *fuse, SvFusion *fusion)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fuse->lock);
    if (fuse->fusions->len == KEPT_FUSIONS)
        g_ptr_array_remove_index(fuse->fusions, 1);
    g_ptr_array_add(fuse->fusions, fusion);
}

bool sv_fuse_claim(SvFuse *fuse, const SvProgress *progress)
{
    for (;;) {
        g_mutex_lock(&fuse->lock);
        if (fuse->is_claimed)
            g_cond_wait_until(&fuse->released, &fuse->lock, g_get_monotonic_time() + POLL_TIME);
        const bool was_free = !fuse->is_claimed;
        const double fraction = fuse->fraction;
        fuse->is_claimed = true;
        g_mutex_unlock(&fuse->lock);
        if (was_free || !sv_progress_update(progress, fraction, NULL))
            return was_free;
    }
}

void sv_fuse_report(SvFuse *fuse, double fraction)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fuse->lock);
    fuse->fraction = fraction;
}

void sv_fuse_release(SvFuse *fuse)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&fuse->lock);
    fuse->is_claimed = false;
    fuse->fraction = 0;
    g_cond_broadcast(&fuse->released);
}
