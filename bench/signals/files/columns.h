// What --column picks.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace twiddle::bench {

/// Indices of the chosen columns: all if `choice` is empty, else the one of that name or number (from 1).
/// `names` is empty or has `count` entries. An unknown or ambiguous choice is a usage error.
std::vector<std::size_t> chosen_columns(const std::string& choice, std::size_t count,
                                        const std::vector<std::string>& names = {});

}  // namespace twiddle::bench
