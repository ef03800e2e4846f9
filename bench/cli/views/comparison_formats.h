// A judged comparison, for people and for programs. Names and reasons stay text in every format.
#pragma once

#include <string>

#include "bench/compare/comparison.h"

namespace twiddle::bench::compare {

std::string as_text(const Comparison& comparison);
std::string as_markdown(const Comparison& comparison);
std::string as_junit(const Comparison& comparison);
std::string as_json(const Comparison& comparison);

}  // namespace twiddle::bench::compare
