// Plans that prefetch the next signal, panel or slab of an array while they work on this one.
#pragma once

#include <algorithm>
#include <cstdint>

#include "kernels/core/textbook.h"
#include "kernels/simd/costs.h"
#include "kernels/simd/tables.h"
#include "twiddle/plan.h"

namespace twiddle::simd {

template <class T>
class PrefetchingPlan : public Plan<T> {
 public:
  /// As `execute`, and hands `ahead` to its codelets. It may be null.
  virtual void run(const Arrays<T>& arrays, Lookahead* ahead) const = 0;
};

/// Owns a part of another plan, which may or may not be able to prefetch.
template <class T>
class InnerPlan {
 public:
  InnerPlan() = default;
  InnerPlan(PlanPtr<T> plan)
      : plan_(std::move(plan)), prefetching_(dynamic_cast<const PrefetchingPlan<T>*>(plan_.get())) {}

  void run(const Arrays<T>& arrays, Lookahead* ahead) const {
    ahead != nullptr&& prefetching_ != nullptr ? prefetching_->run(arrays, ahead) : plan_->execute(arrays);
  }
  const Plan<T>* operator->() const { return plan_.get(); }
  explicit operator bool() const { return plan_ != nullptr; }

 private:
  PlanPtr<T> plan_;
  const PrefetchingPlan<T>* prefetching_ = nullptr;
};

/// Asks for the first lines of a signal in order. cost::fetches_head says when.
template <class T>
void fetch_head(const T* signal) {
#pragma GCC unroll 32
  for (std::size_t line = 0; line < cost::prefetch_distance / line_bytes; ++line)
    __builtin_prefetch(signal + line * line_length<T>);
}

/// What a loop prefetches for each of its steps, if a step reads and writes so many bytes, each in one piece.
constexpr std::size_t prefetched_bytes(std::size_t bytes, bool cached) {
  return cached || bytes > cost::second_level_bytes ? 0 : bytes;
}

/// Spreads the prefetches for each step of a loop evenly over the step before. The first step shows how many
/// chances to prefetch a step has.
class Pacer {
 public:
  /// A loop that prefetches nothing of its own passes on the lookahead of the loop around it.
  Pacer(std::size_t bytes, Lookahead* outer)
      : bytes_(outer == nullptr ? static_cast<std::ptrdiff_t>(bytes) : 0), outer_(outer) {}

  bool is_active() const { return bytes_ != 0; }

  /// For the step before the one that reads `in` and writes `out`.
  Lookahead* before(const void* in, const void* out) {
    if (bytes_ == 0) return outer_;
    if (start_ != nullptr && !paced_) {
      const std::ptrdiff_t chances = std::max<std::ptrdiff_t>((ahead_.next - start_) / line, 1);
      ahead_.step = std::min((bytes_ + chances - 1) / chances, line);
      paced_ = true;
    }
    ahead_.next = start_ = static_cast<const char*>(in);
    ahead_.apart = static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(out) -
                                               reinterpret_cast<std::uintptr_t>(in));
    return &ahead_;
  }
  /// For the last step.
  Lookahead* last() const { return outer_; }

 private:
  static constexpr std::ptrdiff_t line = line_bytes;

  std::ptrdiff_t bytes_;
  Lookahead* outer_;
  Lookahead ahead_{.step = line};
  const char* start_ = nullptr;
  bool paced_ = false;
};

/// Signals or blocks that lie end to end, and are taken so many together.
struct Runs {
  std::size_t count;
  std::size_t together;
  std::size_t in_scalars;  ///< Of each.
  std::size_t out_scalars;
};

/// Calls work(in, out, count, ahead) for each run.
template <class T, class Work>
void in_runs(const Arrays<T>& arrays, const Runs& runs, std::size_t prefetched, Lookahead* outer,
             const Work& work) {
  Pacer pacer(prefetched, outer);
  const T* in = arrays.in;
  T* out = arrays.out;
  std::size_t left = runs.count;
  for (; left > runs.together; left -= runs.together) {
    const T* next_in = in + runs.together * runs.in_scalars;
    T* next_out = out + runs.together * runs.out_scalars;
    work(in, out, runs.together, pacer.before(next_in, next_out));
    in = next_in;
    out = next_out;
  }
  work(in, out, left, pacer.last());
}

/// Short signals for a codelet that loops over them. Those in memory go in runs, each prefetching the next.
template <class T>
class ShortSignals {
 public:
  ShortSignals(const Runs& signals, bool cached) : runs_(signals) {
    const std::size_t bytes =
        prefetched_bytes(std::max(runs_.in_scalars, runs_.out_scalars) * sizeof(T), cached);
    if (bytes == 0) return;
    runs_.together = divide_up(cost::prefetch_distance, bytes);
    prefetched_ = runs_.together * bytes;
  }

  const Runs& runs() const { return runs_; }

  /// Calls work(in, out, count, ahead), once if the signals are in cache.
  template <class Work>
  void run(const Arrays<T>& arrays, Lookahead* ahead, Work work) const {
    if (prefetched_ != 0) return run_prefetching(arrays, ahead, work);
    work(arrays.in, arrays.out, runs_.count, ahead);
  }

  std::string describe(const std::string& one) const {
    return runs_.count == 1 ? one : plan_node("batch", runs_.count, one);
  }

 private:
  /// Apart, so that a short transform does not pay for saving its registers.
  template <class Work>
  [[gnu::noinline]] void run_prefetching(const Arrays<T>& arrays, Lookahead* ahead, Work work) const {
    in_runs<T>(arrays, runs_, prefetched_, ahead, work);
  }

  Runs runs_;
  std::size_t prefetched_ = 0;  // Bytes.
};

}  // namespace twiddle::simd
