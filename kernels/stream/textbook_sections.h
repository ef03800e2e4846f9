// The sections of the textbook kernels, each from the file of its algorithm. `taps` are the problem's first.
#pragma once

#include <span>

#include "kernels/core/complex.h"
#include "kernels/stream/sections.h"

namespace twiddle {

template <class T>
Sections<T> direct_form_sections(const Problem& problem, std::span<const T> taps);
template <class T>
Sections<T> uniform_sections(const Problem& problem, std::span<const T> taps);
template <class T>
Sections<T> non_uniform_sections(const Problem& problem, std::span<const T> taps);

/// Rough arithmetic operations of n samples in so many partitions of so many taps.
double partitions_work(const Problem& problem, std::size_t partitions, std::size_t taps);

/// Rough bytes of tables and state, for either kind of partitions.
double partitions_bytes(const Problem& problem);

/// sum = the sum over p of spectra[p] * delay_line[slot - p], in `bins` bins that are `pitch` apart from one
/// spectrum to the next.
template <class T>
void sum_delayed_products(const Complex<T>* spectra, const Complex<T>* delay_line, std::size_t partitions,
                          std::size_t slot, std::size_t pitch, std::size_t bins, Complex<T>* __restrict sum) {
  for (std::size_t k = 0; k < bins; ++k) sum[k] = spectra[k] * delay_line[slot * pitch + k];
  for (std::size_t p = 1; p < partitions; ++p) {
    slot = (slot == 0 ? partitions : slot) - 1;
    for (std::size_t k = 0; k < bins; ++k) sum[k] += spectra[p * pitch + k] * delay_line[slot * pitch + k];
  }
}

}  // namespace twiddle

#define TWIDDLE_INSTANTIATE_SECTIONS(function)                                 \
  template Sections<float> function(const Problem&, std::span<const float>);   \
  template Sections<double> function(const Problem&, std::span<const double>); \
  template Sections<Counted> function(const Problem&, std::span<const Counted>)
