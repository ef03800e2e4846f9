/* The direct form, and streams that each differ from it in one way. */
#define _POSIX_C_SOURCE 199309L
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <twiddle/plugin.h>

enum { most_taps = 256, late_block = 100, long_block_period = 256, long_block_ns = 300000 };

typedef struct {
  size_t length, blocks, long_streams;
  double taps[most_taps], past[most_taps];
  double next; /* The sample that `peeks` saw after its block. */
} Filter;

static void* plan(const twiddle_problem* p) {
  if (p->precision != 64 || p->taps > most_taps) return NULL;
  Filter* f = calloc(1, sizeof(Filter));
  f->length = p->taps;
  memcpy(f->taps, p->fixed_operand, p->taps * sizeof(double));
  return f;
}

static size_t signal_length;
static void* plan_for_n(const twiddle_problem* p) {
  Filter* f = plan(p);
  if (f != NULL && f->length > p->n) f->length = p->n;
  if (signal_length == 0) signal_length = p->n;
  return f;
}

static void* plan_with_rounded_tail(const twiddle_problem* p) {
  Filter* f = plan(p);
  for (size_t k = p->n; f != NULL && k < f->length; ++k) f->taps[k] = (float)f->taps[k];
  return f;
}

static void reset(void* state) {
  Filter* f = state;
  memset(f->past, 0, sizeof f->past);
  f->blocks = 0;
}

static void no_reset(void* state) { (void)state; }

static double step(Filter* f, double sample) {
  memmove(f->past + 1, f->past, (f->length - 1) * sizeof(double));
  f->past[0] = sample;
  double sum = 0;
  for (size_t k = 0; k < f->length; ++k) sum += f->taps[k] * f->past[k];
  return sum;
}

static void honest(void* state, const void* in, void* out, size_t count) {
  for (size_t j = 0; j < count; ++j) ((double*)out)[j] = step(state, ((const double*)in)[j]);
}

static void peeks(void* state, const void* in, void* out, size_t count) {
  Filter* f = state;
  const double* x = in;
  for (size_t j = 0; j < count; ++j) ((double*)out)[j] = step(f, j == 0 && f->blocks != 0 ? f->next : x[j]);
  if (++f->blocks * count < signal_length) f->next = x[count];
}

static void looks_back(void* state, const void* in, void* out, size_t count) {
  Filter* f = state;
  if (f->blocks++ != 0) f->past[0] = ((const double*)in)[-1];
  honest(f, in, out, count);
}

/* Wrong late in a stream, but not in the first that goes so far. */
static void tires(void* state, const void* in, void* out, size_t count) {
  Filter* f = state;
  honest(f, in, out, count);
  if (++f->blocks == late_block) ++f->long_streams;
  if (f->blocks >= late_block && f->long_streams > 1) memset(out, 0, count * sizeof(double));
}

static void needs_alignment(void* state, const void* in, void* out, size_t count) {
  if (((size_t)in | (size_t)out) % 64 != 0) abort();
  honest(state, in, out, count);
}

static double now_ns(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return 1e9 * (double)time.tv_sec + (double)time.tv_nsec;
}

static void stall(void) {
  for (const double start = now_ns(); now_ns() < start + long_block_ns;) {
  }
}

static void bursts(void* state, const void* in, void* out, size_t count) {
  if (++((Filter*)state)->blocks % long_block_period == 0) stall();
  honest(state, in, out, count);
}

/* As a host does: with no regard to the place in the stream. */
static void interrupted(void* state, const void* in, void* out, size_t count) {
  if (rand() % long_block_period == 0) stall();
  honest(state, in, out, count);
}

#define STREAM(NAME, PLAN, RESET, PROCESS)                                                       \
  .name = (NAME), .plan = (PLAN), .destroy = free, .options = TWIDDLE_STREAMS, .reset = (RESET), \
  .process_block = (PROCESS)

static const twiddle_kernel kernels[] = {
    {STREAM("aligned", plan, reset, needs_alignment), .alignment = 64},
    {STREAM("no-reset", plan, no_reset, honest)},
    {STREAM("peeks", plan_for_n, reset, peeks)},
    {STREAM("looks-back", plan, reset, looks_back)},
    {STREAM("drops-taps", plan_for_n, reset, honest)},
    {STREAM("rounds-taps", plan_with_rounded_tail, reset, honest)},
    {STREAM("tires", plan, reset, tires)},
    {STREAM("bursts", plan, reset, bursts)},
    {STREAM("interrupted", plan, reset, interrupted)},
};
TWIDDLE_PLUGIN(kernels)
