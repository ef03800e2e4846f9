#include "bench/measure/heap.h"

#include <malloc.h>

#include <array>
#include <cstdlib>
#include <cstring>

namespace twiddle::bench {
namespace {

/// glibc keeps a few free blocks of each small size for the thread. It counts them as in use, and hands them
/// out without filling them. This leaves that cache full, of blocks that hold `byte`.
void fill_thread_cache(int byte) {
  for (std::size_t size = 24; size <= 1032; size += 16) {
    std::array<void* volatile, 16> blocks{};
    for (auto& block : blocks) {
      block = std::malloc(size);
      if (block != nullptr) std::memset(block, byte, size);
    }
    for (auto& block : blocks) std::free(block);
  }
}

}  // namespace

std::int64_t heap_in_use() {
  fill_thread_cache(0);
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<std::int64_t>(heap.uordblks + heap.hblkhd);
}

HeapFilling::HeapFilling(Byte byte) {
  fill_thread_cache(byte);
  // The fill is the complement of the lowest byte, and a value of 0 would turn filling off.
  mallopt(M_PERTURB, 0x100 | (byte ^ 0xff));
}

HeapFilling::~HeapFilling() { mallopt(M_PERTURB, 0); }

}  // namespace twiddle::bench
