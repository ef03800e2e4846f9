// Any bytes give a well-formed signal or a usage error. Run by scripts/fuzz.
// Sources: bench/signals/files/text_reader.cpp bench/signals/files/text_delimiter.cpp
// Sources: bench/signals/files/text_lines.cpp bench/signals/files/text_table.cpp
// Sources: bench/signals/files/text_blocks.cpp bench/signals/files/text_header.cpp
// Sources: bench/signals/files/text_lists.cpp bench/signals/files/source_code.cpp
// Sources: bench/signals/files/text_octave.cpp bench/support/text_encoding.cpp
// Sources: bench/signals/files/array.cpp bench/signals/files/sheet.cpp
// Sources: bench/signals/files/axis_finder.cpp bench/signals/files/time_steps.cpp
// Sources: bench/signals/files/timestamp.cpp bench/signals/files/metadata.cpp
// Sources: bench/signals/files/columns.cpp bench/signals/files/column_names.cpp
// Sources: bench/signals/files/channels.cpp bench/signals/files/text_cell.cpp
// Sources: bench/support/text.cpp
#include "bench/signals/files/text_reader.h"
#include "bench/support/text_encoding.h"
#include "bench/support/usage_error.h"
#include "tests/signal/fuzz/well_formed.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace twiddle::bench;
  const std::string bytes(data, data + size);
  looks_like_text(bytes);
  try {
    abort_unless_well_formed(parse_text(bytes, options_by_size(size)));
  } catch (const UsageError&) {
    return 0;
  }
  return 0;
}
