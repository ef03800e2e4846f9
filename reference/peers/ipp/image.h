// The convolution of images by IPP: ippiConv, ippiFilterBorder, and tiles on its real FFT.
#pragma once

#include <bit>
#include <string>
#include <vector>

#include "reference/peers/image_filter.h"
#include "reference/peers/ipp/conv.h"

namespace twiddle::peers {

template <class T>
constexpr int ipp_step(int values) {
  return values * static_cast<int>(sizeof(T));
}

/// ippiConv has `full` and `valid`. For `same`, the middle of the full result is copied.
class IppImageConvolution {
 public:
  IppImageConvolution(const twiddle_problem& p, IppAlgType method)
      : window_(p),
        image_(image_size(p)),
        taps_{window_.across.taps, window_.down.taps},
        method_(static_cast<int>(method) |
                static_cast<int>(is(p.mode, "valid") ? ippiROIValid : ippiROIFull)),
        full_(is(p.mode, "same") ? (p.rows + p.tap_rows - 1) * (p.n + p.taps - 1) : 0) {
    int bytes = 0;
    require_ipp(ippiConvGetBufferSize(image_, taps_, ipp32f, 1, method_, &bytes));
    work_ = IppMemory::block(bytes);
  }

  bool operator()(const float* in, const float* taps, float* out) {
    const auto& [down, across] = window_;
    const int pitch = full_.empty() ? across.count : across.samples + across.taps - 1;
    const IppStatus status =
        ippiConv_32f_C1R(in, ipp_step<float>(image_.width), image_, taps, ipp_step<float>(taps_.width), taps_,
                         full_.empty() ? out : full_.data(), ipp_step<float>(pitch), method_, work_.get());
    if (!full_.empty())
      copy_rows(&full_[down.first * pitch + across.first], pitch, out, across.count, down.count,
                across.count);
    return status >= ippStsNoErr;
  }

 private:
  ImageWindow window_;
  IppiSize image_;
  IppiSize taps_;
  IppEnum method_;
  std::vector<float> full_;
  reference::AlignedArray<Ipp8u> work_;
};

template <class T>
class IppImageFilter {
 public:
  explicit IppImageFilter(const twiddle_problem& p) : window_(p), weights_(p) {
    int spec_bytes = 0;
    int work_bytes = 0;
    // A smaller region may need more memory than a larger one.
    const auto make_room = [&](int rows, int columns) {
      int spec = 0;
      int work = 0;
      require_ipp(ippiFilterBorderGetSize(size(), {columns, rows}, type, type, 1, &spec, &work));
      spec_bytes = std::max(spec_bytes, spec);
      work_bytes = std::max(work_bytes, work);
    };
    make_room(window_.down.count, window_.across.count);
    FramedImage<T>(p).visit_sizes(make_room);
    memory_.spec = IppMemory::block(spec_bytes);
    memory_.work = IppMemory::block(work_bytes);
    require(load_weights());
  }

  bool set_taps(const T* taps) { return !weights_.update(taps) || load_weights(); }

  /// With IPP's own border of zeros. Its anchor is that of mode `same` if the sides are odd.
  bool filter_among_zeros(const T* in, T* out) const {
    const int columns = window_.across.samples;
    return filter({in, columns, out, columns, window_.down.samples, columns}, ippBorderConst);
  }

  bool filter_within(FilterRegion<T> region) const {
    region.samples += (window_.down.taps - 1) / 2 * region.sample_pitch + (window_.across.taps - 1) / 2;
    return filter(region, ippBorderInMem);
  }

 private:
  static constexpr IppDataType type = by_precision<T>(ipp32f, ipp64f);

  IppiSize size() const { return {window_.across.taps, window_.down.taps}; }
  auto* spec() const { return memory_.spec_as<IppiFilterBorderSpec>(); }

  bool load_weights() {
    constexpr auto init = by_precision<T>(ippiFilterBorderInit_32f, ippiFilterBorderInit_64f);
    return init(weights_.data(), size(), type, 1, ippRndNear, spec()) >= ippStsNoErr;
  }

  bool filter(const FilterRegion<T>& region, IppiBorderType border) const {
    constexpr auto run = by_precision<T>(ippiFilterBorder_32f_C1R, ippiFilterBorder_64f_C1R);
    const T zero = 0;
    return run(region.samples, ipp_step<T>(region.sample_pitch), region.out, ipp_step<T>(region.out_pitch),
               {region.columns, region.rows}, border, &zero, spec(), memory_.work.get()) >= ippStsNoErr;
  }

  ImageWindow window_;
  FilterWeights<T> weights_;
  IppMemory memory_;
};

/// Overlap-save in IPP's packed layout, which ippiMulPack multiplies. Inner tiles are read where they lie.
class IppTiles {
 public:
  /// The sides are the least powers of two from twice the taps' and from 64, doubled so many times.
  static IppiSize tile_size(const twiddle_problem& p, int doublings) {
    const auto side = [&](const ImageAxis& axis) {
      const auto whole = static_cast<unsigned>(axis.count + axis.taps - 1);
      const unsigned wanted = std::bit_ceil(static_cast<unsigned>(std::max(2 * axis.taps, 64))) << doublings;
      return static_cast<int>(std::min(wanted, std::bit_ceil(whole)));
    };
    const ImageWindow window(p);
    return {side(window.across), side(window.down)};
  }

  IppTiles(const twiddle_problem& p, int doublings)
      : window_(p),
        size_(tile_size(p, doublings)),
        pitch_(size_.width + 16),
        fixed_(p.fixed_operand != nullptr) {
    const int across = std::countr_zero(static_cast<unsigned>(size_.width));
    const int down = std::countr_zero(static_cast<unsigned>(size_.height));
    memory_.allocate(ippiFFTGetSize_R_32f, across, down, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone);
    require_ipp(
        ippiFFTInit_R_32f(across, down, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, spec(), memory_.setup.get()));
    tile_ = reference::aligned_array<float>(tile_length());
    spectrum_ = reference::aligned_array<float>(tile_length());
    if (fixed_) require(transform_taps(static_cast<const float*>(p.fixed_operand)));
  }

  bool operator()(const float* in, const float* taps, float* out) {
    const auto& [down, across] = window_;
    if (!fixed_ && !transform_taps(taps)) return false;
    const int rows = size_.height - (down.taps - 1);
    const int columns = size_.width - (across.taps - 1);
    for (int i = 0; i < down.count; i += rows) {
      for (int j = 0; j < across.count; j += columns) {
        if (!convolve_tile(in, i - down.anchor(), j - across.anchor())) return false;
        copy_rows(at(down.taps - 1, across.taps - 1), pitch_, out + std::ptrdiff_t{i} * across.count + j,
                  across.count, std::min(rows, down.count - i), std::min(columns, across.count - j));
      }
    }
    return true;
  }

 private:
  IppiFFTSpec_R_32f* spec() const { return memory_.spec_as<IppiFFTSpec_R_32f>(); }
  std::size_t tile_length() const {
    return static_cast<std::size_t>(size_.height) * static_cast<std::size_t>(pitch_);
  }
  float* at(int row, int column) const { return tile_.get() + std::ptrdiff_t{row} * pitch_ + column; }

  bool transform(const float* from, int pitch, float* to) const {
    return ippiFFTFwd_RToPack_32f_C1R(from, ipp_step<float>(pitch), to, ipp_step<float>(pitch_), spec(),
                                      memory_.work.get()) >= ippStsNoErr;
  }

  bool transform_taps(const float* taps) const {
    const auto& [down, across] = window_;
    const float scale = 1.0F / static_cast<float>(size_.width) / static_cast<float>(size_.height);
    std::fill_n(tile_.get(), tile_length(), 0.0F);
    for (int k = 0; k < down.taps; ++k, taps += across.taps)
      std::transform(taps, taps + across.taps, at(k, 0), [&](float tap) { return tap * scale; });
    return transform(tile_.get(), pitch_, spectrum_.get());
  }

  bool convolve_tile(const float* in, int top, int left) const {
    const int width = window_.across.samples;
    const int first_row = std::max(top, 0);
    const int first_column = std::max(left, 0);
    const int rows = std::min(top + size_.height, window_.down.samples) - first_row;
    const int columns = std::min(left + size_.width, width) - first_column;
    const float* samples = in + std::ptrdiff_t{first_row} * width + first_column;
    const bool inner = rows == size_.height && columns == size_.width;
    if (!inner) {
      std::fill_n(tile_.get(), tile_length(), 0.0F);
      copy_rows(samples, width, at(first_row - top, first_column - left), pitch_, rows, columns);
    }
    const int step = ipp_step<float>(pitch_);
    Ipp8u* const work = memory_.work.get();
    return (inner ? transform(samples, width, tile_.get())
                  : ippiFFTFwd_RToPack_32f_C1IR(tile_.get(), step, spec(), work) >= ippStsNoErr) &&
           ippiMulPack_32f_C1IR(spectrum_.get(), step, tile_.get(), step, size_) >= ippStsNoErr &&
           ippiFFTInv_PackToR_32f_C1IR(tile_.get(), step, spec(), work) >= ippStsNoErr;
  }

  ImageWindow window_;
  IppiSize size_;
  int pitch_;  ///< A cache line more than a row, which keeps a column out of one cache set.
  bool fixed_;
  IppMemory memory_;
  reference::AlignedArray<float> tile_;
  reference::AlignedArray<float> spectrum_;
};

inline constexpr unsigned ipp_image_options = TWIDDLE_IMAGES | TWIDDLE_CONV_MODES;

inline const char* ipp_image_fft_refusal(const twiddle_problem* p) {
  if (p->precision != 32) return "does two dimensions in f32 only";
  if (const char* reason = image_filter_refusal(p)) return reason;
  return ipp_padding_refusal(16 * std::min(p->operand_length, p->input_length) * sizeof(float));
}

template <IppAlgType method>
twiddle_kernel ipp_image_convolution_kernel(const PeerLibrary& library) {
  const auto refusal = [](const twiddle_problem* p) {
    const char* reason = ipp_image_fft_refusal(p);
    return reason != nullptr || method != ippAlgDirect ? reason : direct_image_refusal(p);
  };
  return peer_kernel(
      library, {.options = ipp_image_options, .refusal = refusal}, []<class T>(const twiddle_problem& p) {
        return peer_plan<float>("ippiConv, " + ipp_method_name(method), IppImageConvolution(p, method));
      });
}

inline twiddle_kernel ipp_bordered_filter_kernel(const PeerLibrary& library) {
  const auto refusal = [](const twiddle_problem* p) {
    const bool centred = is(p->mode, "same") && p->tap_rows % 2 == 1 && p->taps % 2 == 1;
    return centred ? direct_image_refusal(p) : "needs mode same and odd taps";
  };
  return peer_kernel(
      library, {.options = ipp_image_options, .refusal = refusal}, []<class T>(const twiddle_problem& p) {
        return peer_plan<T>("ippiFilterBorder",
                            [filter = IppImageFilter<T>(p)](const T* in, const T* taps, T* out) mutable {
                              return filter.set_taps(taps) && filter.filter_among_zeros(in, out);
                            });
      });
}

inline twiddle_kernel ipp_framed_filter_kernel(const PeerLibrary& library) {
  return peer_kernel(
      library, {.options = ipp_image_options, .refusal = direct_image_refusal},
      []<class T>(const twiddle_problem& p) {
        return peer_plan<T>(
            "ippiFilterBorder, framed", [filter = IppImageFilter<T>(p), image = FramedImage<T>(p)](
                                            const T* in, const T* taps, T* out) mutable {
              return filter.set_taps(taps) && image.filter_regions(in, out, [&](const FilterRegion<T>& part) {
                return filter.filter_within(part);
              });
            });
      });
}

template <int doublings>
twiddle_kernel ipp_tiles_kernel(const PeerLibrary& library) {
  const auto refusal = [](const twiddle_problem* p) {
    if (const char* reason = ipp_image_fft_refusal(p)) return reason;
    const IppiSize size = IppTiles::tile_size(*p, doublings);
    return ipp_padding_refusal(static_cast<std::size_t>(size.width) * static_cast<std::size_t>(size.height));
  };
  return peer_kernel(
      library, {.options = ipp_image_options, .refusal = refusal}, []<class T>(const twiddle_problem& p) {
        const IppiSize size = IppTiles::tile_size(p, doublings);
        return peer_plan<float>(
            "ippiFFT on tiles of " + std::to_string(size.height) + "x" + std::to_string(size.width),
            IppTiles(p, doublings));
      });
}

}  // namespace twiddle::peers
