// The convolution of an image, as one ConvForm for each dimension:
//
//     out[i][j] = sum over k and l of h[k][l] * x[down.first + i - k][across.first + j - l]
//
// where x is zero outside the image.
#pragma once

#include <string>
#include <string_view>

#include "kernels/conv/time_domain.h"

namespace twiddle {

struct ImageForm {
  ConvForm down;
  ConvForm across;

  /// The same outputs with image and taps in each other's roles.
  ImageForm swapped() const { return {down.swapped(), across.swapped()}; }
  bool has_more_taps_than_samples() const { return down.taps * across.taps > down.n * across.n; }
};

inline ImageForm image_form(const Problem& p) {
  return {conv_form({.kind = Kind::conv, .n = p.rows, .taps = p.tap_rows, .mode = p.mode}),
          conv_form({.kind = Kind::conv, .n = p.n, .taps = p.taps, .mode = p.mode})};
}

inline std::string sides_text(std::ptrdiff_t rows, std::ptrdiff_t columns) {
  return std::to_string(rows) + "x" + std::to_string(columns);
}

/// "name(512x512, 7x7 taps)" or "name(512x512, 7x7 taps, details)".
inline std::string image_node(std::string_view name, const ImageForm& form, const std::string& details = "") {
  return std::string(name) + "(" + sides_text(form.down.n, form.across.n) + ", " +
         sides_text(form.down.taps, form.across.taps) + " taps" + (details.empty() ? "" : ", ") + details +
         ")";
}

/// The most products in one output, not counting those with the zeros outside the image.
inline double terms_per_output(const ImageForm& form) {
  return terms_per_output(form.down) * terms_per_output(form.across);
}

/// The operations in the products of all outputs, likewise, with an addition for each.
inline double image_sum_work(const Problem& p) {
  const ImageForm form = image_form(p);
  return (p.complex ? 8 : 2) * product_count(form.down) * product_count(form.across);
}

inline double image_sum_epsilons(const Problem& p) {
  return summation_epsilons(terms_per_output(image_form(p)));
}

}  // namespace twiddle
