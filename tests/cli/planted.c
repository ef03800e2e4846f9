/* Kernels that each add one fault or oddity to a sound FFT. */
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

#include "honest.h"

static void* plan_flipped(const twiddle_problem* problem) {
  Plan* p = plan(problem);
  for (size_t k = 1; p != NULL && k < p->n; k += 2) p->roots[k] = -p->roots[k];
  return p;
}

static void* plan_by_recurrence(const twiddle_problem* problem) {
  Plan* p = plan(problem);
  for (size_t k = 4; p != NULL && k < p->n; k += 2) {
    double* w = p->roots;
    w[k] = w[k - 2] * w[2] - w[k - 1] * w[3];
    w[k + 1] = w[k - 2] * w[3] + w[k - 1] * w[2];
  }
  return p;
}

static void* plan_with_a_megabyte(const twiddle_problem* problem) {
  Plan* p = plan(problem);
  if (p != NULL) p->remembered = calloc(1000000, 1);
  return p;
}

static void* plan_crashing(const twiddle_problem* problem) {
  if (problem->n == 16) abort();
  return plan(problem);
}

/* Adds a line to the file PLANTED_LOG for each plan, with the size and the process. */
static void* plan_logging(const twiddle_problem* problem) {
  const char* path = getenv("PLANTED_LOG");
  FILE* log = path != NULL ? fopen(path, "a") : NULL;
  if (log != NULL) fprintf(log, "%zu %d\n", problem->n, (int)getpid()), fclose(log);
  return plan(problem);
}

static void* plan_slowly(const twiddle_problem* problem) {
  usleep(150000);
  return plan_logging(problem);
}

static void destroy_crashing(void* p) {
  destroy(p);
  abort();
}

AFTERWARDS(not_a_number, out[6] = NAN)
/* Too small for the L2 norm to show at 65536 points. */
AFTERWARDS(bad_bin, out[10] += 5e-13 * sqrt((double)n))
AFTERWARDS(overrun, out[2 * n] += 0.5)
AFTERWARDS(underrun, out[-1] = 0)
AFTERWARDS(clobber, ((double*)in)[3] = 0)
AFTERWARDS(scaled, for (size_t i = 0; i < 2 * n; ++i) out[i] /= (double)n)
AFTERWARDS(needs_alignment, if ((uintptr_t)out % 16 != 0) out[0] = 0)
AFTERWARDS(wears_out, if (calls > 20000) out[0] = 0)
AFTERWARDS(noisy_silence, if (out[0] == 0) out[0] = 1e-30)
AFTERWARDS(crash, abort())
AFTERWARDS(late_crash, if (calls > 20000) abort())
AFTERWARDS(quits, exit(0))
AFTERWARDS(killed, raise(SIGKILL))
AFTERWARDS(chatty, if (calls == 1) puts("chatter"))
AFTERWARDS(hang, for (fprintf(stderr, "hanging in %d\n", (int)getpid());;) pause())
AFTERWARDS(hang_at_32, if (n == 32 && getenv("PLANTED_HANG") != NULL) hang(p, in, out))

static void lazy(void* p, const void* in, void* out) {
  double last;
  double* place = (double*)out + 2 * ((Plan*)p)->n - 1;
  memcpy(&last, place, sizeof last);
  honest(p, in, out);
  memcpy(place, &last, sizeof last);
}

static void remembers(void* opaque, const void* in, void* out) {
  Plan* p = opaque;
  if (p->remembered == NULL) honest(p, in, p->remembered = malloc(2 * p->n * sizeof(double)));
  memcpy(out, p->remembered, 2 * p->n * sizeof(double));
}

static const twiddle_kernel kernels[] = {
    KERNEL(honest),
    KERNEL(not_a_number),
    KERNEL(bad_bin),
    KERNEL(overrun),
    KERNEL(underrun),
    KERNEL(clobber),
    KERNEL(scaled),
    KERNEL(needs_alignment),
    KERNEL(wears_out),
    KERNEL(noisy_silence),
    KERNEL(crash),
    KERNEL(late_crash),
    KERNEL(quits),
    KERNEL(killed),
    KERNEL(chatty),
    KERNEL(hang),
    KERNEL(hang_at_32),
    KERNEL(lazy),
    KERNEL(remembers),
    {"flipped", plan_flipped, honest, destroy},
    {"recurrence", plan_by_recurrence, honest, destroy},
    {"hoarder", plan_with_a_megabyte, honest, destroy},
    {"logger", plan_logging, honest, destroy},
    {"slow_planner", plan_slowly, honest, destroy},
    {"plan_crash", plan_crashing, honest, destroy},
    {"destroy_crash", plan, honest, destroy_crashing},
    {.name = "odd \"<b>\"", .plan = plan, .execute = honest, .destroy = destroy, .summary = "\033[2J\xff"},
};
TWIDDLE_PLUGIN(kernels)
