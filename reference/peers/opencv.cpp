// OpenCV's two-dimensional DFT and DCT, and its filter. cv::dft and cv::dct make one of the objects below at
// each call, so keeping the object is their quickest use.
#include <cctype>
#include <opencv2/core.hpp>
#include <opencv2/core/hal/hal.hpp>
#include <opencv2/core/utility.hpp>
#include <sstream>

#include "reference/peers/opencv/filter.h"
#include "reference/peers/orthonormal_dct.h"
#include "reference/peers/packed_image.h"
#include "reference/peers/peer.h"

namespace twiddle::peers {
namespace {

/// A closure that applies one of OpenCV's transforms to an image with so many scalars in a row.
template <class T, class Transform>
auto on_images(cv::Ptr<Transform> transform, std::size_t row_scalars) {
  return [transform = std::move(transform), step = row_scalars * sizeof(T)](const T* in, T* out) {
    transform->apply(reinterpret_cast<const uchar*>(in), step, reinterpret_cast<uchar*>(out), step);
  };
}

/// OpenCV's own product, which has code for the CPU at hand.
template <class T>
auto opencv_product(T factor, std::size_t length) {
  return [factor, length = static_cast<int>(length)](const T* in, T* out) {
    cv::Mat result(1, length, cv::traits::Type<T>::value, out);
    cv::Mat(1, length, cv::traits::Type<T>::value, const_cast<T*>(in)).convertTo(result, -1, factor);
  };
}

template <class T>
PeerPlanPtr plan_opencv_dft(const twiddle_problem& p) {
  const int channels = is_real_dft(p) ? 1 : 2;
  const std::size_t row_scalars = p.n * static_cast<std::size_t>(channels);
  const int flags = CV_HAL_DFT_IS_CONTINUOUS | (is_inverse(p) ? CV_HAL_DFT_INVERSE : 0) |
                    (is(p.scaling, "divided") ? CV_HAL_DFT_SCALE : 0) |
                    (p.in_place != 0 ? CV_HAL_DFT_IS_INPLACE : 0);
  const auto dft =
      on_images<T>(cv::hal::DFT2D::create(static_cast<int>(p.n), static_cast<int>(p.rows),
                                          cv::traits::Depth<T>::value, channels, channels, flags),
                   row_scalars);
  const auto plan = [&](const std::string& name, auto run) {
    const std::string description = name + ", " + shape(p);
    return is_real_dft(p) ? packed_image_plan<T>(p, description, run) : looped_plan<T>(p, description, run);
  };
  if (!is(p.scaling, "ortho")) return plan("DFT2D", dft);
  return plan(
      "DFT2D and a scaling pass",
      [dft, scale = opencv_product(static_cast<T>(dft_scale(p)), p.rows * row_scalars)](const T* in, T* out) {
        dft(in, out);
        scale(out, out);
      });
}

template <class T>
PeerPlanPtr plan_opencv_dct(const twiddle_problem& p) {
  const int flags = CV_HAL_DFT_IS_CONTINUOUS | (computes_dct2(p) ? 0 : CV_HAL_DFT_INVERSE);
  const auto dct = on_images<T>(cv::hal::DCT2D::create(static_cast<int>(p.n), static_cast<int>(p.rows),
                                                       cv::traits::Depth<T>::value, flags),
                                p.n);
  const DctWeights<T> weights(p);
  return weighted_dct_plan<T>(
      p, "DCT2D", dct,
      [weights, scale = opencv_product(weights.common_factor(), p.rows * p.n)](const T* in, T* out) {
        scale(in, out);
        weights.weight_edges(out);
      });
}

const char* opencv_dft_refusal(const twiddle_problem* p) {
  if (p->rows < 2 || p->n < 2) return "is here for two dimensions only";
  const Steps steps = signal_steps(*p);
  return std::max(steps.in, steps.out) >= std::size_t{1} << 28 ? "indexes with 32 bits" : nullptr;
}

const char* opencv_dct_refusal(const twiddle_problem* p) {
  if (const char* reason = opencv_dft_refusal(p)) return reason;
  return p->rows % 2 != 0 || p->n % 2 != 0 ? "needs even sizes" : nullptr;
}

const char* opencv_version() {
  static const std::string text = cv::getVersionString();
  return text.c_str();
}

/// The transforms are compiled for the build's baseline only. That ends the list of features, but for those
/// marked with a star. A build that calls on IPP uses whatever IPP picks.
const char* opencv_isa() {
  static const std::string baseline = [] {
    std::istringstream features(cv::getCPUFeaturesLine());
    std::string widest;
    for (std::string feature; features >> feature && feature[0] != '*';) widest = feature;
    for (char& letter : widest) letter = static_cast<char>(std::tolower(letter));
    return widest;
  }();
  return cv::ipp::useIPP() ? nullptr : baseline.c_str();
}

constexpr PeerLibrary opencv{"opencv", "OpenCV", opencv_version, opencv_isa};

/// No pool: everything runs on the calling thread.
void use_one_thread() { cv::setNumThreads(0); }

template <bool framed>
twiddle_kernel opencv_filter_kernel() {
  return peer_kernel(opencv,
                     {.options = TWIDDLE_IMAGES | TWIDDLE_CONV_MODES,
                      .refusal = framed ? direct_image_refusal : image_filter_refusal},
                     []<class T>(const twiddle_problem& p) {
                       use_one_thread();
                       return framed ? plan_opencv_framed_filter<T>(p) : plan_opencv_whole_filter<T>(p);
                     });
}

twiddle_kernel opencv_kernel(twiddle_kernel entry) {
  entry.options |= TWIDDLE_TWO_DIMENSIONS | TWIDDLE_BATCH | TWIDDLE_IN_PLACE | TWIDDLE_SCALING;
  entry.work = mixed_radix_work;
  entry.error_epsilons = mixed_radix_epsilons;
  entry.summary = "OpenCV's two-dimensional DFT and DCT";
  return peer_kernel(opencv, entry, []<class T>(const twiddle_problem& p) {
    use_one_thread();
    return std::string_view(p.kind).ends_with("fft") ? plan_opencv_dft<T>(p) : plan_opencv_dct<T>(p);
  });
}

const twiddle_kernel opencv_kernels[] = {
    opencv_kernel({.kinds = "fft ifft", .refusal = opencv_dft_refusal}),
    opencv_kernel({.kinds = "rfft", .refusal = opencv_dft_refusal, .unpack = convert_layout}),
    opencv_kernel({.kinds = "irfft", .refusal = opencv_dft_refusal, .pack = convert_layout}),
    opencv_kernel({.kinds = "dct2 dct3", .options = TWIDDLE_DIVIDED_TRIG, .refusal = opencv_dct_refusal}),
    opencv_filter_kernel<false>(),
    opencv_filter_kernel<true>(),
};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::opencv_kernels)
