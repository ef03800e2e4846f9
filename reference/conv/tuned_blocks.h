// Convolution as a careful user builds it on an FFT library: real transforms for real data, a vectorised
// product of spectra, and the quickest by trial of one padded transform and overlap-save at several lengths.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "kernels/conv/blocks.h"
#include "kernels/conv/cyclic.h"
#include "reference/conv/quickest.h"
#include "twiddle/kernel.h"

namespace twiddle::reference {

/// Plans an unscaled, out-of-place fft, ifft, rfft or irfft, as CyclicConvolution requires.
template <class T>
using LibraryTransforms = std::function<PlanPtr<T>(Kind, std::size_t)>;

/// The product of spectra as a user of that library would compile it for this machine.
template <class T>
SpectrumProduct<T> quickest_product(const Library& library);

/// Those that the cost model cannot rule out. Never empty.
std::vector<BlockLayout> layouts_worth_trying(const Problem& problem);

/// One for each of those layouts. `name` must outlive them.
template <class T>
Candidates<T> block_candidates(std::string_view name, const Library& library, const Problem& problem,
                               const PlanOptions<T>& options, const LibraryTransforms<T>& transforms);

template <class T>
PlanPtr<T> plan_tuned_blocks(std::string_view name, const Library& library, const Problem& problem,
                             const PlanOptions<T>& options, const LibraryTransforms<T>& transforms) {
  return plan_quickest(problem, block_candidates(name, library, problem, options, transforms));
}

/// Completes a kernel that plans so with its options and estimates, given the seconds to plan one transform
/// of a length.
Kernel with_trial_estimates(Kernel kernel, const std::function<double(double)>& transform_planning_seconds);

}  // namespace twiddle::reference
