// NumPy arrays, through the buffer protocol, as the arrays of a problem.
#pragma once

#include <nanobind/nanobind.h>

#include "twiddle/problem.h"

namespace twiddle::python {

/// Below this many values a call is over sooner than another thread could take the GIL.
inline constexpr std::size_t fewest_values_without_gil = 512;

/// Holds an array of native floats or doubles, real or complex. Make and destroy it with the GIL.
class ArrayView {
 public:
  enum class Access { read, write };

  ArrayView(nanobind::handle array, Access access);
  ArrayView(const ArrayView&) = delete;
  ArrayView& operator=(const ArrayView&) = delete;
  ~ArrayView() { PyBuffer_Release(&buffer_); }

  void* data() const { return buffer_.buf; }
  Precision precision() const { return precision_; }
  bool is_complex() const { return complex_; }
  bool is_packed() const { return PyBuffer_IsContiguous(&buffer_, 'C') != 0; }
  std::size_t size() const { return static_cast<std::size_t>(buffer_.len / buffer_.itemsize); }
  Shape shape() const { return {buffer_.shape, buffer_.shape + buffer_.ndim}; }

  /// Whether the strides are whole values. Those of a field of a record may not be.
  bool has_whole_strides() const;
  Strides strides() const;

 private:
  Py_buffer buffer_{};
  Precision precision_ = Precision::f64;
  bool complex_ = false;
};

/// The transform from `in` to `out` where they lie. A real one halves the last of `axes`, whichever it is.
/// Throws std::invalid_argument if the arrays do not suit it.
Problem transform_between(const ArrayView& in, const ArrayView& out, Kind kind, Axes axes);

}  // namespace twiddle::python
