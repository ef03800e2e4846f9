// Samples without a header, as software radios record them, alone or described by SigMF.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "bench/signals/files/binary_number.h"
#include "bench/signals/files/frame_source.h"
#include "bench/signals/files/input_file.h"

namespace twiddle::bench {

struct RawType {
  BinaryType scalar;
  bool complex = false;
};

/// "s16", "cu8", "f32be", SigMF's "ci16_le", or GNU Radio's "fc32" and "cfile". Little-endian unless it says.
std::optional<RawType> parse_raw_type(std::string_view name);

struct RawLayout {
  std::string type;  ///< For parse_raw_type. A wrong one is a usage error.
  std::size_t channels = 1;
  double rate = 0;
  std::size_t header_bytes = 0;
  std::size_t trailing_bytes = 0;
  std::string remark;  ///< For the line that says what was understood.
};

/// Integers have full scale at 1, as in audio.
std::unique_ptr<FrameSource> raw_source(InputFile file, const RawLayout& layout, const std::string& column);

/// `path` ends in .sigmf-meta or .sigmf-data, and the other file stands beside it.
std::unique_ptr<FrameSource> sigmf_source(const std::string& path, const std::string& column);

}  // namespace twiddle::bench
