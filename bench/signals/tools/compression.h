// Transform coding: discard or coarsen coefficients, and transform back.
#pragma once

#include <cstddef>
#include <optional>

#include "bench/signals/files/signal.h"
#include "bench/signals/tools/kernel_choice.h"

namespace twiddle::bench {

enum class CodingTransform { dft, dct, mdct };

struct Compression {
  CodingTransform transform = CodingTransform::dct;
  std::size_t block = 0;       ///< Samples in a block. 0: the whole signal, or 1024 for the MDCT.
  std::optional<double> keep;  ///< The fraction of each channel's coefficients that is kept, largest first.
  std::optional<double> threshold;  ///< Smaller coefficients of the orthonormal transform are dropped.
  std::optional<int> bits;          ///< Of a uniform quantiser that spans each channel's largest coefficient.
};

struct CompressionOutcome {
  std::size_t coefficients = 0;  ///< A complex bin of the DFT counts once.
  std::size_t nonzero = 0;
  double signal_energy = 0;
  double noise_energy = 0;
};

/// Replaces a real signal by what its altered coefficients give.
CompressionOutcome compress(const KernelChoice& choice, Signal& signal, const Compression& compression);

}  // namespace twiddle::bench
