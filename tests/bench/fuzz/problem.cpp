// Any text is either refused with a usage error, or gives valid problems whose names parse back to them.
// Sources: bench/problems/parser.cpp bench/problems/sizes.cpp bench/support/text.cpp
// Sources: kernels/core/problem.cpp kernels/core/kind.cpp kernels/core/layout.cpp kernels/core/overlap.cpp
#include <cstdint>
#include <cstdlib>

#include "bench/problems/parser.h"
#include "bench/support/usage_error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace twiddle::bench;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  std::vector<twiddle::Problem> problems;
  try {
    problems = parse_problems(text);
  } catch (const UsageError&) {
    try {
      parse_partial_problem(text);
    } catch (const UsageError&) {
      return 0;
    }
    return 0;
  }
  if (problems.empty() || problems.size() > max_problems) std::abort();
  for (const twiddle::Problem& problem : {problems.front(), problems.back()}) {
    if (parse_problems(to_string(problem)) != std::vector{problem}) std::abort();
  }
  return 0;
}
