// Overlap-save in two dimensions, on any transforms. The cyclic convolution of a tile of R x C samples is
// IDFT(DFT(x) DFT(h)) / RC, and the part of it that the wrap-around has not spoiled is kept.
#pragma once

#include <functional>

#include "kernels/conv/cyclic.h"
#include "kernels/image/tile_plan.h"

namespace twiddle {

/// The cyclic convolution of a tile. Spectra and scratch must begin on a cache line.
template <class T>
class CyclicImage {
 public:
  /// `plan` is given unscaled, out-of-place transforms. The inverse may destroy its input.
  CyclicImage(const TileLayout& layout, bool complex, const PartPlanner<T>& plan,
              SpectrumProduct<T> multiply = multiply_spectra<T>)
      : transform_{.kind = complex ? Kind::fft : Kind::rfft,
                   .n = static_cast<std::size_t>(layout.across.length),
                   .rows = static_cast<std::size_t>(layout.down.length),
                   .precision = precision_of<T>,
                   .scaling = Scaling::unscaled},
        multiply_(multiply) {
    if (std::max(transform_.rows, transform_.n) > max_size || transform_.rows * transform_.n > max_points)
      throw Unsupported("needs a transform above the size limit");
    bins_ = output_length(transform_) / 2;
    Problem inverse = transform_;
    inverse.kind = complex ? Kind::ifft : Kind::irfft;
    forward_ = plan(transform_);
    inverse_ = plan(inverse);
  }

  /// Scalars that hold a spectrum or a tile.
  std::size_t array_length() const { return whole_lines(2 * bins_); }
  std::size_t scratch_length() const {
    return array_length() + std::max(forward_->scratch_length(), inverse_->scratch_length());
  }
  std::string describe() const { return forward_->describe(); }

  /// What the taps are multiplied by.
  T scale() const { return static_cast<T>(1.0L / static_cast<long double>(transform_.rows * transform_.n)); }

  void transform(const T* tile, T* spectrum, T* scratch) const {
    forward_->execute({tile, spectrum, scratch});
  }

  /// In place.
  void convolve(T* tile, const T* taps_spectrum, T* scratch) const {
    forward_->execute({tile, scratch, scratch + array_length()});
    multiply_(scratch, taps_spectrum, bins_);
    inverse_->execute({scratch, tile, scratch + array_length()});
  }

 private:
  Problem transform_;
  SpectrumProduct<T> multiply_;
  std::size_t bins_ = 0;
  PlanPtr<T> forward_;
  PlanPtr<T> inverse_;
};

/// Fills a tile with the scaled taps, `stride` scalars apart, and zeros. A tap is `width` scalars. Taps
/// beyond a single tile reach none of its outputs.
template <class T>
void place_taps(const TileLayout& layout, const T* taps, T scale, std::ptrdiff_t width, std::ptrdiff_t stride,
                T* tile) {
  const auto& [down, across] = layout;
  std::fill_n(tile, layout.area() * stride, T{});
  for (std::ptrdiff_t k = 0; k < std::min(down.form.taps, down.length); ++k) {
    for (std::ptrdiff_t l = 0; l < std::min(across.form.taps, across.length); ++l) {
      for (std::ptrdiff_t part = 0; part < width; ++part) {
        tile[(k * across.length + l) * stride + part] =
            taps[(k * across.form.taps + l) * width + part] * scale;
      }
    }
  }
}

template <class T, class Sample>
class SavedTiles final : public TilePlan<T> {
 public:
  SavedTiles(std::string_view name, const TileLayout& layout, CyclicImage<T> cyclic)
      : TilePlan<T>(layout), name_(name), cyclic_(std::move(cyclic)) {}

  void prepare(const T* taps, T* spectrum, T* scratch) const override {
    constexpr auto width = static_cast<std::ptrdiff_t>(scalars_in<T, Sample>(1));
    place_taps(this->layout(), taps, cyclic_.scale(), width, width, scratch);
    cyclic_.transform(scratch, spectrum, scratch + cyclic_.array_length());
  }

  std::string describe() const override { return this->layout().node(name_, cyclic_.describe()); }

 private:
  std::size_t spectrum_length() const override { return cyclic_.array_length(); }
  std::size_t work_length() const override { return cyclic_.array_length() + cyclic_.scratch_length(); }

  void run_tiles(const Arrays<T>& arrays) const override {
    const SampleArrays<Sample> a(arrays);
    const auto& [down, across] = this->layout();
    for (std::ptrdiff_t number = 0; number < this->layout().tiles(); ++number) {
      const Tile tile = this->layout().tile(number);
      for (std::ptrdiff_t i = 0; i < down.length; ++i) {
        Sample* const row = a.scratch + i * across.length;
        if (tile.top + i < 0 || tile.top + i >= down.form.n) {
          std::fill_n(row, across.length, Sample{});
        } else {
          copy_extended(across.form, a.x + (tile.top + i) * across.form.n, tile.left, across.length, row);
        }
      }
      cyclic_.convolve(arrays.scratch, arrays.operand, arrays.scratch + cyclic_.array_length());
      for (std::ptrdiff_t i = 0; i < tile.rows; ++i) {
        std::copy_n(a.scratch + (down.lead + i) * across.length + across.lead, tile.columns,
                    a.out + tile.first_output + i * across.form.outputs);
      }
    }
  }

  std::string name_;
  CyclicImage<T> cyclic_;
};

/// The whole plan, for real or complex samples as the problem says.
template <class T>
PlanPtr<T> plan_saved_tiles(std::string_view name, const Problem& p, const PlanOptions<T>& options,
                            const TileLayout& layout, CyclicImage<T> cyclic) {
  if (p.complex) return plan_stages<SavedTiles<T, Complex<T>>>(p, options, name, layout, std::move(cyclic));
  return plan_stages<SavedTiles<T, T>>(p, options, name, layout, std::move(cyclic));
}

/// Completes a kernel that runs the layout of its choice on the textbook transforms.
Kernel with_saved_tiles(Kernel kernel, TileLayout (*choose)(const Problem&));

}  // namespace twiddle
