#include "python/extension/array_view.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <string_view>
#include <utility>

namespace twiddle::python {

ArrayView::ArrayView(nanobind::handle array, Access access) {
  const int flags = access == Access::write ? PyBUF_RECORDS : PyBUF_RECORDS_RO;
  if (PyObject_GetBuffer(array.ptr(), &buffer_, flags) != 0) throw nanobind::python_error();
  std::string_view format = buffer_.format;
  if (format.starts_with('=') || format.starts_with('<') || format.starts_with('>')) {
    const char foreign = std::endian::native == std::endian::little ? '>' : '<';
    if (format.front() != foreign) format.remove_prefix(1);
  }
  complex_ = format.starts_with('Z');
  if (complex_) format.remove_prefix(1);
  if (format != "f" && format != "d") {
    PyBuffer_Release(&buffer_);
    throw nanobind::type_error("an array must hold native floats or doubles");
  }
  precision_ = format == "f" ? Precision::f32 : Precision::f64;
}

bool ArrayView::has_whole_strides() const {
  return std::all_of(buffer_.strides, buffer_.strides + buffer_.ndim,
                     [&](Py_ssize_t stride) { return stride % buffer_.itemsize == 0; });
}

Strides ArrayView::strides() const {
  Strides strides;
  for (int axis = 0; axis < buffer_.ndim; ++axis) strides.push_back(buffer_.strides[axis] / buffer_.itemsize);
  return strides;
}

Problem transform_between(const ArrayView& in, const ArrayView& out, Kind kind, Axes axes) {
  const KindTraits& traits = traits_of(kind);
  Shape shape = (kind == Kind::irfft ? out : in).shape();
  if (axes.empty()) throw std::invalid_argument("a transform needs an axis");
  const std::size_t last = axes.back();
  std::sort(axes.begin(), axes.end());
  if (axes.back() >= shape.size()) throw std::invalid_argument("an axis is not in the array");

  const bool halves = traits.group == KindGroup::real_dft;
  Shape other = shape;
  if (halves) other[last] = shape[last] / 2 + 1;
  if (!((kind == Kind::irfft ? in : out).shape() == other) || in.precision() != out.precision() ||
      in.is_complex() != traits.complex_input() || out.is_complex() != traits.complex_output()) {
    throw std::invalid_argument("the arrays do not suit the transform");
  }

  Problem problem{.kind = kind, .precision = in.precision(), .in_place = in.data() == out.data()};
  // The library halves the highest axis, so the one to halve trades places with it.
  const bool trades = halves && last != axes.back();
  if (trades || !in.is_packed()) problem.in_strides = in.strides();
  if (trades || !out.is_packed()) problem.out_strides = out.strides();
  if (trades) {
    std::swap(shape[last], shape[axes.back()]);
    std::swap(problem.in_strides[last], problem.in_strides[axes.back()]);
    std::swap(problem.out_strides[last], problem.out_strides[axes.back()]);
  }
  problem.axes = axes;
  return with_shape(problem, shape);
}

}  // namespace twiddle::python
