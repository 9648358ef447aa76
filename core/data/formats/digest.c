#include "base/job.h"
#include "data/formats/source.h"

#ifdef PCS_HAVE_NETTLE
#include <nettle/sha2.h>
#endif

enum { STRIDE = 1 << 20, DIGEST_BYTES = 32 };

struct PcsDigest {
    GBytes *bytes;
    PcsJob *job;
    GThread *thread;
    gint abandoned;
    char digits[2 * DIGEST_BYTES + 1];
};

/* The length of the stretch that starts at `offset`; 0 at the end, or once nobody is waiting. */
static gsize stretch_at(PcsDigest *digest, gsize offset)
{
    if (g_atomic_int_get(&digest->abandoned) || !pcs_job_proceed(digest->job, NULL))
        return 0;
    return MIN(g_bytes_get_size(digest->bytes) - offset, STRIDE);
}

static gpointer compute(gpointer data)
{
    PcsDigest *digest = data;
    const guint8 *bytes = g_bytes_get_data(digest->bytes, NULL);
    guint8 sum[DIGEST_BYTES];
#ifdef PCS_HAVE_NETTLE /* uses the processor's SHA instructions, which GLib does not */
    struct sha256_ctx state;
    sha256_init(&state);
    for (gsize at = 0, length; (length = stretch_at(digest, at)) > 0; at += length)
        sha256_update(&state, length, bytes + at);
    sha256_digest(&state, sizeof sum, sum);
#else
    g_autoptr(GChecksum) state = g_checksum_new(G_CHECKSUM_SHA256);
    for (gsize at = 0, length; (length = stretch_at(digest, at)) > 0; at += length)
        g_checksum_update(state, bytes + at, (gssize)length);
    g_checksum_get_digest(state, sum, &(gsize){sizeof sum});
#endif
    for (gsize i = 0; i < sizeof sum; i++)
        g_snprintf(digest->digits + 2 * i, 3, "%02x", sum[i]);
    return NULL;
}

PcsDigest *pcs_digest_start(GBytes *bytes, PcsJob *job)
{
    PcsDigest *digest = g_new0(PcsDigest, 1);
    digest->bytes = g_bytes_ref(bytes);
    digest->job = job;
    if (pcs_job_threads(job) > 1 && g_bytes_get_size(bytes) > STRIDE)
        digest->thread = g_thread_try_new("digest", compute, digest, NULL);
    return digest;
}

const char *pcs_digest_wait(PcsDigest *digest)
{
    if (digest->thread)
        g_thread_join(g_steal_pointer(&digest->thread));
    if (!digest->digits[0])
        compute(digest);
    return digest->digits;
}

void pcs_digest_free(PcsDigest *digest)
{
    g_atomic_int_set(&digest->abandoned, TRUE);
    pcs_digest_wait(digest);
    g_bytes_unref(digest->bytes);
    g_free(digest);
}
