// The C library's heap, as kernels find it and leave it.
#pragma once

#include <cstdint>

namespace twiddle::bench {

/// Asks the allocator, so that every library is measured alike and none is taken at its word.
std::int64_t heap_in_use();

/// While it lives, malloc fills what it hands out.
class HeapFilling {
 public:
  /// All ones are a NaN in either precision.
  enum Byte { zeros = 0x00, not_a_number = 0xff };

  explicit HeapFilling(Byte byte);
  HeapFilling(const HeapFilling&) = delete;
  HeapFilling& operator=(const HeapFilling&) = delete;
  ~HeapFilling();
};

}  // namespace twiddle::bench
