#include "bench/analysis/costs.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "bench/problems/measures.h"

namespace twiddle::bench {
namespace {

/// A real transform of the last axis leaves two real slices and n/2 - 1 complex ones.
double sums_over_axes(std::span<const std::size_t> sizes, bool real) {
  if (sizes.empty()) return 0;
  const std::size_t n = sizes.back();
  const auto rest = sizes.first(sizes.size() - 1);
  const std::size_t real_slices = real ? std::min<std::size_t>(n, 2) : 0;
  const std::size_t complex_slices = real ? (n - real_slices) / 2 : n;
  auto sums = static_cast<double>(split_radix_sums(n, real));
  for (const std::size_t length : rest) sums *= static_cast<double>(length);
  if (real) sums += static_cast<double>(real_slices) * sums_over_axes(rest, true);
  return sums + static_cast<double>(complex_slices) * sums_over_axes(rest, false);
}

}  // namespace

std::int64_t split_radix_sums(std::size_t n, bool real) {
  if (n == 1) return 0;
  const auto size = static_cast<std::int64_t>(n);
  const std::int64_t levels = std::countr_zero(n);
  const std::int64_t sign = levels % 2 == 0 ? 1 : -1;
  return (real ? 12 * size * levels - 17 * size + 27 - sign
               : 24 * size * levels - 16 * size + 18 - 2 * sign) /
         9;
}

std::optional<double> least_time_ns(const Problem& problem, const CoreRates& rates) {
  const bool real = traits_of(problem.kind).group == KindGroup::real_dft;
  const auto adds = rates.adds.find(std::string(name(problem.precision)));
  const Shape sizes = shape_of(problem);
  if (!is_fourier(problem.kind) || problem.threads != 1 || problem.cold || !problem.axes.empty() ||
      !std::all_of(sizes.begin(), sizes.end(), std::has_single_bit<std::size_t>) ||
      adds == rates.adds.end() || rates.copy.empty()) {
    return std::nullopt;
  }
  // The rate of the next smaller working set errs towards a shorter time, as a bound should.
  const auto bytes = static_cast<double>(io_bytes(problem));
  auto copy = rates.copy.upper_bound(problem.in_place ? bytes / 2 : bytes);
  if (copy != rates.copy.begin()) --copy;
  return std::max(
      static_cast<double>(problem.batch) * sums_over_axes({sizes.begin(), sizes.end()}, real) / adds->second,
      bytes / copy->second);
}

Payback payback_of(const Case& subject, const CaseList& others) {
  Payback latest;
  for (const Case* other : others) {
    const double extra_planning = subject.plan_ns.value_or(0) - other->plan_ns.value_or(INFINITY);
    if (extra_planning <= 0) continue;
    Payback payback{INFINITY, other->kernel};
    if (is_clearly_faster(subject, *other)) {
      const double saved = shown_time_ns(subject) * (Duel(subject, *other).speed.value - 1);
      payback.executions = std::ceil(extra_planning / saved);
    } else {
      payback.within_noise = !is_clearly_faster(*other, subject);
    }
    if (std::pair(payback.executions, !payback.within_noise) >
        std::pair(latest.executions, !latest.within_noise))
      latest = payback;
  }
  return latest;
}

}  // namespace twiddle::bench
