// Any bytes, as a .npy or MATLAB file, give a well-formed signal or a usage error. Run by scripts/fuzz.
// Sources: bench/signals/files/npy_reader.cpp bench/signals/files/mat_reader.cpp
// Sources: bench/signals/files/binary_number.cpp bench/signals/files/array.cpp
// Sources: bench/signals/files/sheet.cpp bench/signals/files/axis_finder.cpp
// Sources: bench/signals/files/time_steps.cpp bench/signals/files/timestamp.cpp
// Sources: bench/signals/files/metadata.cpp bench/signals/files/columns.cpp
// Sources: bench/signals/files/column_names.cpp bench/signals/files/channels.cpp
// Sources: bench/signals/files/text_cell.cpp bench/support/text.cpp
#include "bench/signals/files/mat_reader.h"
#include "bench/signals/files/npy_reader.h"
#include "bench/support/usage_error.h"
#include "tests/signal/fuzz/well_formed.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace twiddle::bench;
  const auto head = [&](std::size_t count) { return std::string(data, data + std::min(count, size)); };
  std::vector<std::string> warnings;
  try {
    const auto arrays =
        is_mat_file(head(size)) ? parse_mat(head(size)) : std::vector{parse_npy(head, size, warnings)};
    abort_unless_well_formed(signal_of_arrays(arrays, options_by_size(size)));
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
