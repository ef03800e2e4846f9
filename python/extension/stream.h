// twiddle._core.Stream: the library's Convolver in either precision, on NumPy arrays.
#pragma once

#include <nanobind/nanobind.h>

namespace twiddle::python {

void add_stream_class(nanobind::module_& module);

}  // namespace twiddle::python
