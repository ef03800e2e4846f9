/* A sound radix-2 FFT in double precision, for the kernels that add a fault to it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "twiddle/plugin.h"

typedef struct {
  size_t n;
  double* roots;
  double* remembered;
  long executions;
} Plan;

static void* plan(const twiddle_problem* p) {
  if (strcmp(p->kind, "fft") != 0 || p->precision != 64 || (p->n & (p->n - 1)) != 0) return NULL;
  Plan* made = calloc(1, sizeof *made);
  made->n = p->n;
  made->roots = malloc(p->n * sizeof(double));
  for (size_t k = 0; k < p->n / 2; ++k) {
    made->roots[2 * k] = cos(2 * M_PI * (double)k / (double)p->n);
    made->roots[2 * k + 1] = -sin(2 * M_PI * (double)k / (double)p->n);
  }
  return made;
}

static void destroy(void* p) {
  free(((Plan*)p)->roots);
  free(((Plan*)p)->remembered);
  free(p);
}

static void transform(const Plan* p, const double* in, double* out, size_t stride) {
  const size_t half = p->n / stride / 2;
  if (half == 0) {
    memcpy(out, in, 2 * sizeof(double));
    return;
  }
  transform(p, in, out, 2 * stride);
  transform(p, in + 2 * stride, out + 2 * half, 2 * stride);
  for (size_t k = 0; k < half; ++k) {
    const double* w = p->roots + 2 * k * stride;
    double* even = out + 2 * k;
    double* odd = even + 2 * half;
    const double product[2] = {odd[0] * w[0] - odd[1] * w[1], odd[0] * w[1] + odd[1] * w[0]};
    for (int part = 0; part < 2; ++part) {
      odd[part] = even[part] - product[part];
      even[part] += product[part];
    }
  }
}

static void honest(void* p, const void* in, void* out) { transform(p, in, out, 1); }

/* Executes honestly, and then does something with `out`, `n` and the number of `calls` so far. */
#define AFTERWARDS(name, fault)                            \
  static void name(void* p, const void* in, void* array) { \
    double* out = array;                                   \
    const size_t n = ((Plan*)p)->n;                        \
    const long calls = ++((Plan*)p)->executions;           \
    honest(p, in, out);                                    \
    (void)n, (void)calls;                                  \
    fault;                                                 \
  }

#define KERNEL(function) \
  { #function, plan, function, destroy }
