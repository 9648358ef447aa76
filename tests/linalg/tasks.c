/* The parallel loops: order, errors and cancellation, on threads and on ranks made of threads. */
#include "base/tasks.h"

#include "base/fail.h"
#include "base/job.h"
#include "base/transport.h"

#include <pthread.h>

enum { TASKS = 300, RANKS = 3 };

typedef struct {
    PcsJob *job;
    gsize fail_from, cancel_at; /* 0 for never */
    gsize merged;
    gint workers;
    GError *error;
} Study;

static gpointer worker_new(gpointer data)
{
    g_atomic_int_inc(&((Study *)data)->workers);
    return data;
}

static void worker_free(gpointer worker)
{
    ((Study *)worker)->workers--;
}

/* Task t gives t % 11 bytes of value t, after a delay that scrambles the order of finishing. */
static gboolean work(gpointer data, gpointer worker, gsize task, GByteArray *result, GError **error)
{
    const Study *study = worker;
    g_assert_cmpuint(pcs_job_threads(study->job), ==, 1);
    g_assert_cmpuint(result->len, ==, 0);
    if (task % 20 == 0)
        g_usleep(500);
    if (study->cancel_at && task == study->cancel_at)
        pcs_job_cancel(study->job);
    if (study->fail_from && task >= study->fail_from)
        return pcs_fail(error, PCS_ERROR_INPUT, "task %zu", task);
    for (gsize i = 0; i < task % 11; i++)
        g_byte_array_append(result, &(guint8){task}, 1);
    return TRUE;
}

static void merge(gpointer data, gsize task, const guint8 *result, gsize size)
{
    Study *study = data;
    g_assert_cmpuint(task, ==, study->merged++);
    g_assert_cmpuint(size, ==, task % 11);
    g_assert_cmpuint((guintptr)result % sizeof(double), ==, 0);
    for (gsize i = 0; i < size; i++)
        g_assert_cmpuint(result[i], ==, (guint8)task);
}

static gpointer run(gpointer data)
{
    Study *study = data;
    PcsTasks tasks = {"testing", TASKS, study, worker_new, worker_free, work, merge};
    gboolean done = pcs_tasks_run(study->job, &tasks, &study->error);
    g_assert_true(done == !study->error);
    g_assert_cmpint(study->workers, ==, 0);
    return NULL;
}

static void assert_outcome(Study *study)
{
    if (study->cancel_at) {
        g_assert_error(study->error, PCS_ERROR, PCS_ERROR_CANCELLED);
        g_assert_cmpuint(study->merged, <, TASKS);
    } else if (study->fail_from) {
        g_assert_error(study->error, PCS_ERROR, PCS_ERROR_INPUT);
        g_assert_cmpstr(study->error->message, ==, "task 100");
        g_assert_cmpuint(study->merged, ==, study->fail_from);
    } else {
        g_assert_no_error(study->error);
        g_assert_cmpuint(study->merged, ==, TASKS);
    }
    g_clear_error(&study->error);
    pcs_job_free(study->job);
}

static const Study studies[] = {{0}, {.fail_from = 100}, {.cancel_at = 50}};

static void test_threads(void)
{
    for (guint threads = 1; threads <= 5; threads += 2)
        for (gsize s = 0; s < G_N_ELEMENTS(studies); s++) {
            Study study = studies[s];
            study.job = pcs_job_new(threads);
            run(&study);
            assert_outcome(&study);
        }
}

static pthread_barrier_t meeting;

static void allgather(const PcsTransport *transport, const GByteArray *own, GByteArray *all)
{
    static const GByteArray *offered[RANKS];
    offered[transport->rank] = own;
    pthread_barrier_wait(&meeting);
    g_byte_array_set_size(all, 0);
    for (guint rank = 0; rank < RANKS; rank++)
        g_byte_array_append(all, offered[rank]->data, offered[rank]->len);
    pthread_barrier_wait(&meeting);
}

/* Each rank has another number of threads, and only one sees the cancellation. */
static void test_ranks(void)
{
    pthread_barrier_init(&meeting, NULL, RANKS);
    for (gsize s = 0; s < G_N_ELEMENTS(studies); s++) {
        Study copies[RANKS];
        PcsTransport transports[RANKS];
        GThread *threads[RANKS];
        for (guint rank = 0; rank < RANKS; rank++) {
            transports[rank] = (PcsTransport){rank, RANKS, allgather};
            copies[rank] = studies[s];
            copies[rank].job = pcs_job_new(rank + 1);
            pcs_job_set_transport(copies[rank].job, &transports[rank]);
            threads[rank] = g_thread_new("rank", run, &copies[rank]);
        }
        for (guint rank = 0; rank < RANKS; rank++) {
            g_thread_join(threads[rank]);
            assert_outcome(&copies[rank]);
        }
    }
    pthread_barrier_destroy(&meeting);
}

static void count_visit(gpointer data, gsize index)
{
    g_assert_true(pcs_tasks_inside());
    ((int *)data)[index]++;
}

static void test_parallel_for(void)
{
    g_autoptr(PcsJob) job = pcs_job_new(4);
    int visits[TASKS] = {0};
    g_assert_true(pcs_parallel_for(job, 0, count_visit, NULL, NULL));
    g_assert_true(pcs_parallel_for(job, TASKS, count_visit, visits, NULL));
    g_assert_false(pcs_tasks_inside());
    pcs_job_cancel(job);
    g_assert_false(pcs_parallel_for(job, TASKS, count_visit, visits, NULL));
    for (gsize i = 0; i < TASKS; i++)
        g_assert_cmpint(visits[i], ==, 1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/tasks/threads", test_threads);
    g_test_add_func("/tasks/ranks", test_ranks);
    g_test_add_func("/tasks/parallel-for", test_parallel_for);
    return g_test_run();
}
