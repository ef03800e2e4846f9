// Chooses the method and the instruction set for a complex transform, by the cost model.
#include <functional>

#include "kernels/core/numbers.h"
#include "kernels/simd/plans.h"

namespace twiddle::simd {
namespace {

template <class T>
struct Method {
  double cycles = impossible;
  std::function<PlanPtr<T>(const Transform1d&)> plan;
};

template <class T>
void keep_cheaper(Method<T>& best, Method<T> other) {
  if (other.cycles < best.cycles) best = std::move(other);
}

/// The methods that take no convolution.
template <class T>
Method<T> best_direct_method(const Targets<T>& targets, std::size_t n) {
  Method<T> best;
  for (const Codelets<T>* codelets : targets) {
    const Recipe recipe = signal_recipe(*codelets, n);
    keep_cheaper<T>(
        best, {recipe.cycles, [=](const Transform1d& dft) { return mixed_radix(*codelets, recipe, dft); }});
    const Recipe packed = packed_recipe(*codelets, n);
    keep_cheaper<T>(
        best, {packed.cycles, [=](const Transform1d& dft) { return packed_fft(*codelets, packed, dft); }});
    if (n < codelets->lanes || n > cost::largest_dense) continue;
    const std::size_t vectors = divide_up(n / 2, codelets->lanes / 2);
    const std::size_t per_term = vectors + 2 * divide_up(vectors, dense_vectors);
    const std::size_t terms = n / 2;
    keep_cheaper<T>(best,
                    {cost::dense_call +
                         cost::dense_term * static_cast<double>(terms * std::max<std::size_t>(per_term, 4)),
                     [=](const Transform1d& dft) { return dense_fft(*codelets, dft); }});
  }
  return best;
}

template <class T>
Method<T> rader_method(const Targets<T>& targets, std::size_t n) {
  if (!is_prime(n)) return {};
  const Method<T> inner = best_direct_method(targets, n - 1);
  const double permuting = cost::permuting + cost::sweep(2 * n * sizeof(T)) * 2;
  return {2 * inner.cycles + permuting * static_cast<double>(n), [=](const Transform1d& dft) {
            return rader(*targets.front(), dft, inner.plan(dft.part(Kind::fft, n - 1)));
          }};
}

template <class T>
Method<T> bluestein_method(const Targets<T>& targets, std::size_t n) {
  Method<T> best;
  for (const Codelets<T>* codelets : targets) {
    for (const std::size_t length : convolution_lengths(codelets->lanes, 2 * n, 3 * n)) {
      const Recipe recipe = convolution_recipe(*codelets, length);
      keep_cheaper<T>(
          best, {recipe.cycles, [=](const Transform1d& dft) { return bluestein(*codelets, recipe, dft); }});
    }
  }
  return best;
}

template <class T>
Method<T> best_method(const Targets<T>& targets, std::size_t n) {
  Method<T> best = best_direct_method(targets, n);
  if (best.cycles == impossible || (n > 1 && prime_factors(n).back() > max_radix)) {
    keep_cheaper(best, rader_method(targets, n));
    keep_cheaper(best, bluestein_method(targets, n));
  }
  return best;
}

}  // namespace

template <class T>
PlanPtr<T> plan_fft(const Targets<T>& targets, const Transform1d& dft) {
  PlanPtr<T> unrolled = unrolled_fft(targets, dft, 1);
  return unrolled ? std::move(unrolled) : best_method(targets, dft.n).plan(dft);
}

template <class T>
double fft_cycles(const Targets<T>& targets, std::size_t n) {
  const double unrolled = unrolled_cycles(targets, n);
  return unrolled != impossible ? unrolled : best_method(targets, n).cycles;
}

template double fft_cycles(const Targets<float>&, std::size_t);
template double fft_cycles(const Targets<double>&, std::size_t);
template PlanPtr<float> plan_fft(const Targets<float>&, const Transform1d&);
template PlanPtr<double> plan_fft(const Targets<double>&, const Transform1d&);

}  // namespace twiddle::simd
