// Any bytes give a well-formed signal or a usage error. Run by scripts/fuzz.
// Sources: bench/signals/files/npy_reader.cpp bench/signal/columns.cpp bench/support/text.cpp
#include "bench/signals/files/npy_reader.h"
#include "bench/support/usage_error.h"
#include "tests/signal/fuzz/well_formed.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace twiddle::bench;
  const auto head = [&](std::size_t count) { return std::string(data, data + std::min(count, size)); };
  try {
    abort_unless_well_formed(parse_npy(head, size, size % 3 == 0 ? "2" : ""));
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
