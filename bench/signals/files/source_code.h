// Source code in any of the usual languages, reduced to what a search for lists needs.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace twiddle::bench {

/// Spaces take the place of comments, and of the brackets around single elements such as (1+2j) and
/// np.float64(1). R's printed vector gets brackets. All else keeps its position.
std::string bare_code(const std::string& text);

/// The name that the value at that position is given: the h of "h = np.array([", "double h[9] = {", "\"h\":
/// [".
std::string name_assigned_at(std::string_view code, std::size_t position);

/// Replaces all but line ends in that range by spaces.
void blank_out(std::string& code, std::size_t first, std::size_t end);

}  // namespace twiddle::bench
