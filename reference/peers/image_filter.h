// What the peers' filters of images share. Such a filter correlates, so its weights are the taps reversed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "reference/peers/peer.h"

namespace twiddle::peers {

/// The part of the full convolution that a mode keeps, along one dimension.
struct ImageAxis {
  ImageAxis(std::size_t sample_count, std::size_t tap_count, const char* mode)
      : samples(static_cast<int>(sample_count)),
        taps(static_cast<int>(tap_count)),
        count(samples + taps - 1) {
    if (is(mode, "same")) {
      first = (taps - 1) / 2;
      count = samples;
    } else if (is(mode, "valid")) {
      first = std::min(samples, taps) - 1;
      count = std::max(samples, taps) - first;
    }
  }

  /// How many zeros before the image the first output reads, and so the weight that lies on its first sample.
  int anchor() const { return taps - 1 - first; }

  int samples;
  int taps;
  int count;
  int first = 0;
};

struct ImageWindow {
  explicit ImageWindow(const twiddle_problem& p)
      : down(p.rows, p.tap_rows, p.mode), across(p.n, p.taps, p.mode) {}

  ImageAxis down;
  ImageAxis across;
};

/// The libraries' sizes and steps are ints, in bytes.
inline const char* image_filter_refusal(const twiddle_problem* p) {
  const std::size_t padded = (p->rows + 2 * p->tap_rows) * (p->n + 2 * p->taps);
  return padded * static_cast<std::size_t>(p->precision / 8) >= std::size_t{1} << 30
             ? "takes under 1 GiB an image"
             : nullptr;
}

/// Longer sums are several times slower than transforms, and even one trial of them takes long.
inline const char* direct_image_refusal(const twiddle_problem* p) {
  return p->operand_length > 1024 ? "is slow with so many taps" : image_filter_refusal(p);
}

template <class T>
class FilterWeights {
 public:
  explicit FilterWeights(const twiddle_problem& p)
      : weights_(p.operand_length), fixed_(p.fixed_operand != nullptr) {
    if (fixed_) set(static_cast<const T*>(p.fixed_operand));
  }

  /// Whether they were set anew.
  bool update(const T* taps) {
    if (!fixed_) set(taps);
    return !fixed_;
  }
  T* data() { return weights_.data(); }

 private:
  void set(const T* taps) { std::reverse_copy(taps, taps + weights_.size(), weights_.begin()); }

  std::vector<T> weights_;
  bool fixed_;
};

template <class T>
void copy_rows(const T* from, std::ptrdiff_t from_pitch, T* to, std::ptrdiff_t to_pitch, int rows,
               int columns) {
  for (int i = 0; i < rows; ++i) std::copy_n(from + i * from_pitch, columns, to + i * to_pitch);
}

/// A rectangle of outputs, and the samples that it reads.
template <class T>
struct FilterRegion {
  const T* samples;
  int sample_pitch;
  T* out;
  int out_pitch;
  int rows, columns;
};

/// Any mode from a filter that needs all its samples in memory. The outputs in the middle read the image
/// where it lies, and only those of the frame around them read copies among zeros.
template <class T>
class FramedImage {
 public:
  explicit FramedImage(const twiddle_problem& p) : window_(p) {
    const auto& [down, across] = window_;
    const int top = down.anchor();
    const int left = across.anchor();
    const int bottom = std::min(down.samples - down.first, down.count);
    const int right = std::min(across.samples - across.first, across.count);
    if (top >= bottom || left >= right) {
      add_piece(0, down.count, 0, across.count);
      return;
    }
    pieces_.push_back({top, left, bottom - top, right - left, {}});
    add_piece(0, top, 0, across.count);
    add_piece(top, bottom, 0, left);
    add_piece(top, bottom, right, across.count);
    add_piece(bottom, down.count, 0, across.count);
  }

  /// Calls `visit(rows, columns)` for each region.
  template <class Visit>
  void visit_sizes(const Visit& visit) const {
    for (const Piece& piece : pieces_) visit(piece.rows, piece.columns);
  }

  /// Stops at the first region for which `filter` returns false.
  template <class Filter>
  bool filter_regions(const T* in, T* out, const Filter& filter) {
    const auto& [down, across] = window_;
    for (Piece& piece : pieces_) {
      const int top = piece.top - down.anchor();
      const int left = piece.left - across.anchor();
      const int first_row = std::max(top, 0);
      const int first_column = std::max(left, 0);
      FilterRegion<T> region{in + std::ptrdiff_t{first_row} * across.samples + first_column,
                             across.samples,
                             out + std::ptrdiff_t{piece.top} * across.count + piece.left,
                             across.count,
                             piece.rows,
                             piece.columns};
      if (!piece.padded.empty()) {
        const int pitch = piece.columns + across.taps - 1;
        copy_rows(region.samples, across.samples,
                  &piece.padded[(first_row - top) * pitch + first_column - left], pitch,
                  std::min(top + piece.rows + down.taps - 1, down.samples) - first_row,
                  std::min(left + pitch, across.samples) - first_column);
        region.samples = piece.padded.data();
        region.sample_pitch = pitch;
      }
      if (!filter(region)) return false;
    }
    return true;
  }

 private:
  struct Piece {
    int top, left, rows, columns;
    std::vector<T> padded;  ///< Empty for the middle.
  };

  void add_piece(int top, int bottom, int left, int right) {
    if (top == bottom || left == right) return;
    const int samples = (bottom - top + window_.down.taps - 1) * (right - left + window_.across.taps - 1);
    pieces_.push_back(
        {top, left, bottom - top, right - left, std::vector<T>(static_cast<std::size_t>(samples))});
  }

  ImageWindow window_;
  std::vector<Piece> pieces_;
};

}  // namespace twiddle::peers
