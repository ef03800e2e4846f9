// Any bytes give a well-formed signal or a usage error. Run by scripts/fuzz.
// Sources: bench/signals/files/text_cell.cpp bench/signal/text_delimiter.cpp bench/signal/text_encoding.cpp
// Sources: bench/signals/files/text_lines.cpp bench/signal/text_reader.cpp bench/signal/text_table.cpp
// Sources: bench/signals/files/channels.cpp bench/signal/columns.cpp bench/support/text.cpp
#include "bench/signals/files/text_reader.h"
#include "bench/support/text_encoding.h"
#include "bench/support/usage_error.h"
#include "tests/signal/fuzz/well_formed.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace twiddle::bench;
  const std::string bytes(data, data + size);
  const ReadOptions options{.column = size % 4 == 0 ? "2" : "",
                            .decimal = static_cast<DecimalMark>(size % 5 % 3)};
  looks_like_text(bytes);
  try {
    abort_unless_well_formed(parse_text(bytes, options));
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
