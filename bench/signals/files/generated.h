// Signals by name: tone[:HZ[:AMPLITUDE]], square and triangle likewise, impulse[:AMPLITUDE],
// noise[:AMPLITUDE], and sums such as tone:440+tone:1000:0.5+noise:0.1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace twiddle::bench {

inline constexpr double default_generated_rate = 48000;

/// Whether the source starts with one of the names. A file of the same name comes first.
bool names_generated_signal(const std::string& source);

/// A longer signal begins with the shorter one. A mistake in the name is a usage error.
std::vector<double> generate(const std::string& source, std::size_t samples, double rate, std::uint64_t seed);

}  // namespace twiddle::bench
