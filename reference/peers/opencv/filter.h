// The convolution of images by cv::filter2D, which itself chooses between sums and tiles on its DFT.
#pragma once

#include <opencv2/imgproc.hpp>

#include "reference/peers/image_filter.h"

namespace twiddle::peers {

/// A header for values that stay where they are.
template <class T>
cv::Mat opencv_view(const T* values, int rows, int columns, int pitch) {
  return {rows, columns, cv::traits::Type<T>::value, const_cast<T*>(values),
          static_cast<std::size_t>(pitch) * sizeof(T)};
}

template <class T>
class OpencvFilter {
 public:
  explicit OpencvFilter(const twiddle_problem& p) : window_(p), weights_(p) {}

  const ImageWindow& window() const { return window_; }
  void set_taps(const T* taps) { weights_.update(taps); }

  /// Beyond `from` it reads the image that `from` is a part of, and beyond that zeros.
  bool operator()(const cv::Mat& from, cv::Mat to, cv::Point anchor) try {
    const cv::Mat weights =
        opencv_view(weights_.data(), window_.down.taps, window_.across.taps, window_.across.taps);
    cv::filter2D(from, to, -1, weights, anchor, 0, cv::BORDER_CONSTANT);
    return true;
  } catch (const cv::Exception&) {
    return false;
  }

 private:
  ImageWindow window_;
  FilterWeights<T> weights_;
};

/// One call, whose result is as large as its image. So for more outputs the image is padded, and for fewer
/// the result is cropped.
template <class T>
PeerPlanPtr plan_opencv_whole_filter(const twiddle_problem& p) {
  const ImageWindow window(p);
  const int rows = std::max(window.down.samples, window.down.count);
  const int columns = std::max(window.across.samples, window.across.count);
  const auto spare = [&](std::size_t given) {
    const std::size_t area = static_cast<std::size_t>(rows) * static_cast<std::size_t>(columns);
    return std::vector<T>(given == area ? 0 : area);
  };
  return peer_plan<T>("filter2D", [filter = OpencvFilter<T>(p), rows, columns, padded = spare(p.input_length),
                                   uncropped = spare(p.output_length)](const T* in, const T* taps,
                                                                       T* out) mutable {
    const auto& [down, across] = filter.window();
    filter.set_taps(taps);
    if (!padded.empty()) copy_rows(in, across.samples, padded.data(), columns, down.samples, across.samples);
    const bool done = filter(opencv_view(padded.empty() ? in : padded.data(), rows, columns, columns),
                             opencv_view(uncropped.empty() ? out : uncropped.data(), rows, columns, columns),
                             {across.anchor(), down.anchor()});
    if (!uncropped.empty()) copy_rows(uncropped.data(), columns, out, across.count, down.count, across.count);
    return done;
  });
}

/// Without those copies, but on a part of an image filter2D always sums.
template <class T>
PeerPlanPtr plan_opencv_framed_filter(const twiddle_problem& p) {
  return peer_plan<T>("filter2D, framed", [filter = OpencvFilter<T>(p), image = FramedImage<T>(p)](
                                              const T* in, const T* taps, T* out) mutable {
    filter.set_taps(taps);
    return image.filter_regions(in, out, [&](const FilterRegion<T>& part) {
      const cv::Mat samples = opencv_view(part.samples, part.rows + filter.window().down.taps - 1,
                                          part.columns + filter.window().across.taps - 1, part.sample_pitch);
      return filter(samples(cv::Rect(0, 0, part.columns, part.rows)),
                    opencv_view(part.out, part.rows, part.columns, part.out_pitch), {0, 0});
    });
  });
}

}  // namespace twiddle::peers
