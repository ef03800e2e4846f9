// Text and CSV, as people, spreadsheets, instruments and programs write it.
#pragma once

#include <string>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

inline constexpr std::size_t max_text_bytes = std::size_t{1} << 30;

/// Whatever is ambiguous, empty or not a finite number is a usage error that gives the line.
Signal parse_text(std::string bytes, const ReadOptions& options);

}  // namespace twiddle::bench
