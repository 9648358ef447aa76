/* The inside of a job: what the library needs beyond the public calls. */
#pragma once

#include <pcastab/base.h>

/* At least 1; exactly 1 for NULL and inside a parallel loop. */
guint pcs_job_threads(const PcsJob *job);
