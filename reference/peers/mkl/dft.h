// Complex and real DFTs through MKL's own interface, DFTI. A descriptor has strided dimensions to transform
// and one more to repeat along. Any further axes that are left alone become loops around it.
#pragma once

#include <mkl_dfti.h>

#include <algorithm>
#include <span>
#include <vector>

#include "reference/peers/mkl/threads.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {

/// Strides are in values, real or complex, of the signal and of the spectrum.
struct MklDimension {
  MKL_LONG length;
  MKL_LONG signal;
  MKL_LONG spectrum;
};

/// Both lists are slowest first.
struct MklLayout {
  explicit MklLayout(const twiddle_problem& p) {
    MklDimension next{1, 1, 1};
    const auto add = [&](std::size_t length, bool transform) {
      next.length = static_cast<MKL_LONG>(length);
      const bool halved = transform && transformed.empty() && is_real_dft(p);
      if (transform && (length > 1 || transformed.empty())) {
        transformed.insert(transformed.begin(), next);
      } else if (length > 1) {
        repeat_along(next);
      }
      next.signal *= next.length;
      next.spectrum *= halved ? next.length / 2 + 1 : next.length;
    };
    for (std::size_t axis = p.rank; axis-- > 0;) add(p.shape[axis], p.transformed[axis] != 0);
    add(p.batch, false);
    // An axis of one point changes nothing, halved or not, unless it is where real values become complex.
    if (transformed.size() > 1 && transformed.back().length == 1 && !is_real_dft(p)) transformed.pop_back();
  }

  std::vector<MklDimension> transformed;
  std::vector<MklDimension> repeated;

 private:
  void repeat_along(const MklDimension& outer) {
    if (!repeated.empty()) {
      MklDimension& inner = repeated.front();
      if (inner.length * inner.signal == outer.signal && inner.length * inner.spectrum == outer.spectrum) {
        inner.length *= outer.length;
        return;
      }
    }
    repeated.insert(repeated.begin(), outer);
  }
};

inline void release_descriptor(DFTI_DESCRIPTOR_HANDLE descriptor) { DftiFreeDescriptor(&descriptor); }

using MklDescriptor = Owned<DFTI_DESCRIPTOR, release_descriptor>;

/// It repeats along the fastest of the layout's repeated dimensions, where MKL can take one signal a lane.
template <class T>
MklDescriptor commit_descriptor(const twiddle_problem& p, const MklLayout& layout) {
  // "Forward" and "backward" name the signal and the spectrum, whichever way the transform runs.
  std::vector<MKL_LONG> lengths;
  std::vector<MKL_LONG> forward = {0};
  std::vector<MKL_LONG> backward = {0};
  for (const MklDimension& dimension : layout.transformed) {
    lengths.push_back(dimension.length);
    forward.push_back(dimension.signal);
    backward.push_back(dimension.spectrum);
  }
  constexpr DFTI_CONFIG_VALUE precision = by_precision<T>(DFTI_SINGLE, DFTI_DOUBLE);
  const DFTI_CONFIG_VALUE domain = is_real_dft(p) ? DFTI_REAL : DFTI_COMPLEX;
  const auto rank = static_cast<MKL_LONG>(lengths.size());
  DFTI_DESCRIPTOR_HANDLE handle = nullptr;
  const MKL_LONG status = rank > 1 ? DftiCreateDescriptor(&handle, precision, domain, rank, lengths.data())
                                   : DftiCreateDescriptor(&handle, precision, domain, 1, lengths[0]);
  MklDescriptor descriptor(handle);
  require(status == DFTI_NO_ERROR);
  const auto set = [&](DFTI_CONFIG_PARAM parameter, auto value) {
    require(DftiSetValue(handle, parameter, value) == DFTI_NO_ERROR);
  };

  set(DFTI_PLACEMENT, p.in_place != 0 ? DFTI_INPLACE : DFTI_NOT_INPLACE);
  if (is_real_dft(p)) set(DFTI_CONJUGATE_EVEN_STORAGE, DFTI_COMPLEX_COMPLEX);
  set(DFTI_FWD_STRIDES, forward.data());
  set(DFTI_BWD_STRIDES, backward.data());
  if (!layout.repeated.empty()) {
    set(DFTI_NUMBER_OF_TRANSFORMS, layout.repeated.back().length);
    set(DFTI_FWD_DISTANCE, layout.repeated.back().signal);
    set(DFTI_BWD_DISTANCE, layout.repeated.back().spectrum);
  }
  if (!is(p.scaling, "unscaled")) set(is_inverse(p) ? DFTI_BACKWARD_SCALE : DFTI_FORWARD_SCALE, dft_scale(p));
  set(DFTI_THREAD_LIMIT, static_cast<MKL_LONG>(p.threads));
  const MklThreads threads(p.threads);
  require(DftiCommitDescriptor(handle) == DFTI_NO_ERROR);
  return descriptor;
}

struct MklLoop {
  std::size_t count;
  Steps steps;
};

template <class T, class Run>
void run_loops(std::span<const MklLoop> loops, const Run& run, const T* in, T* out) {
  if (loops.empty()) return run(in, out);
  const auto& [count, steps] = loops.front();
  for (std::size_t k = 0; k < count; ++k)
    run_loops(loops.subspan(1), run, in + k * steps.in, out + k * steps.out);
}

inline constexpr auto plan_mkl_dft = []<class T>(const twiddle_problem& p) {
  const MklLayout layout(p);
  // In place, MKL does not read the second array.
  auto compute = [function = is_inverse(p) ? DftiComputeBackward : DftiComputeForward,
                  descriptor = commit_descriptor<T>(p, layout)](const T* in, T* out) {
    function(descriptor.get(), const_cast<T*>(in), out);
  };
  std::vector<MklLoop> loops;
  for (std::size_t k = 0; k + 1 < layout.repeated.size(); ++k) {
    const MklDimension& dimension = layout.repeated[k];
    const auto signal = static_cast<std::size_t>(dimension.signal * (is_real_dft(p) ? 1 : 2));
    const auto spectrum = static_cast<std::size_t>(dimension.spectrum * 2);
    loops.push_back({static_cast<std::size_t>(dimension.length),
                     is_inverse(p) ? Steps{spectrum, signal} : Steps{signal, spectrum}});
  }
  const std::string description = (loops.empty() ? "DFTI, " : "loop of DFTI, ") + shape(p);
  if (loops.empty() && p.threads == 1) return peer_plan<T>(description, std::move(compute));
  return peer_plan<T>(description,
                      [count = p.threads, loops, compute = std::move(compute)](const T* in, T* out) {
                        const MklThreads threads(count);
                        run_loops<T>(loops, compute, in, out);
                      });
};

inline const char* mkl_dft_refusal(const twiddle_problem* p) {
  const MklLayout layout(*p);
  if (layout.transformed.size() > 7) return "transforms at most seven axes";
  const bool one_line = layout.transformed.size() == 1 && layout.repeated.empty();
  return p->in_place != 0 && is_real_dft(*p) && !one_line ? "needs padded rows for a real transform in place"
                                                          : nullptr;
}

}  // namespace twiddle::peers
