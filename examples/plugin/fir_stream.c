/* A stream as a Twiddle plugin: the direct form on a ring of past samples. See docs/streams.md. */
#include <stdlib.h>
#include <string.h>
#include <twiddle/plugin.h>

typedef struct {
  const double* taps;
  size_t length;
  size_t newest;
  double past[];
} Filter;

static void* plan(const twiddle_problem* problem) {
  if (problem->precision != 64) return NULL;
  Filter* filter = malloc(sizeof(Filter) + 2 * problem->taps * sizeof(double));
  if (filter == NULL) return NULL;
  filter->length = problem->taps;
  filter->taps =
      memcpy(filter->past + filter->length, problem->fixed_operand, filter->length * sizeof(double));
  return filter;
}

static void reset(void* state) {
  Filter* filter = state;
  memset(filter->past, 0, filter->length * sizeof(double));
  filter->newest = 0;
}

static void process_block(void* state, const void* in, void* out, size_t count) {
  Filter* filter = state;
  for (size_t j = 0; j < count; ++j) {
    filter->newest = (filter->newest == 0 ? filter->length : filter->newest) - 1;
    filter->past[filter->newest] = ((const double*)in)[j];
    const size_t before_wrap = filter->length - filter->newest;
    double sum = 0;
    for (size_t k = 0; k < before_wrap; ++k) sum += filter->taps[k] * filter->past[filter->newest + k];
    for (size_t k = before_wrap; k < filter->length; ++k)
      sum += filter->taps[k] * filter->past[k - before_wrap];
    ((double*)out)[j] = sum;
  }
}

static double work(const twiddle_problem* problem) {
  return 2.0 * (double)problem->n * (double)problem->taps;
}

static const twiddle_kernel kernels[] = {{.name = "ring",
                                          .plan = plan,
                                          .destroy = free,
                                          .options = TWIDDLE_STREAMS,
                                          .work = work,
                                          .reset = reset,
                                          .process_block = process_block}};
TWIDDLE_PLUGIN(kernels)
