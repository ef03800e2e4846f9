#include <dlfcn.h>
#include <pthread.h>

#include <algorithm>
#include <complex>
#include <cstdlib>
#include <mutex>
#include <new>

#include "tests/stream/support.h"

namespace {

thread_local std::size_t allocations = 0;
thread_local std::size_t locks = 0;

}  // namespace

// Not inlined, or GCC would take them for mismatched pairs.
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  ++allocations;
  return std::malloc(std::max<std::size_t>(size, 1));
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  ++allocations;
  void* memory = nullptr;
  if (posix_memalign(&memory, static_cast<std::size_t>(alignment), size) != 0) throw std::bad_alloc();
  return memory;
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/,
                                       std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}

// The library is linked statically, so its calls come here.
extern "C" int pthread_mutex_lock(pthread_mutex_t* mutex) noexcept {
  ++locks;
  return reinterpret_cast<int (*)(pthread_mutex_t*)>(dlsym(RTLD_NEXT, "pthread_mutex_lock"))(mutex);
}

namespace twiddle::stream_test {
namespace {

TEST(Convolver, AllocatesNothingAndTakesNoLock) {
  for (const char* kernel : {"simd", "direct", "partitioned", "non-uniform"}) {
    for (const auto& [taps, block] : {std::pair{20, 1}, {20, 64}, {300, 1024}, {2500, 48}}) {
      std::vector<float> in(1500, 1), out(in.size());
      const std::size_t at_start = allocations;
      Convolver<float> convolver(std::vector<float>(taps, 1), block, kernel);
      ASSERT_GT(allocations, at_start) << "the counter does not count";
      const std::pair before{allocations, locks};
      convolver(in, out);
      convolver(std::span(out).first(37));
      convolver.reset();
      convolver(in);
      EXPECT_EQ(std::pair(allocations, locks), before) << convolver.describe();
    }
  }
  std::mutex mutex;
  const std::size_t before = locks;
  const std::lock_guard lock(mutex);
  EXPECT_GT(locks, before) << "the counter does not count";
}

TEST(Convolver, FiltersInPlaceAndStartsAfreshAfterAReset) {
  const Sample sample(stream(3000, 1000, 32));
  Convolver<double> first(sample.taps, 32);
  std::vector<double> earlier = noise(777, 5);
  first(earlier);
  Convolver<double> convolver = std::move(first);
  convolver.reset();
  std::vector<double> data = sample.input;
  convolver(std::span(data).first(0));
  convolver(std::span(data).first(101));
  convolver(std::span(data).subspan(101), std::span(data).subspan(101));
  EXPECT_LE(sample.error_of(data.data()), allowed_epsilons);
}

TEST(Convolver, TakesComplexValues) {
  using namespace std::complex_literals;
  const std::vector<std::complex<double>> taps = {1.0, 1i};
  Convolver<double> convolver(taps, 2);
  std::vector<std::complex<double>> data = {1i, 2.0, 3.0};
  convolver(data);
  EXPECT_EQ(data, (std::vector<std::complex<double>>{1i, 1.0, 3.0 + 2i}));
  std::vector<double> odd(3);
  EXPECT_THROW(convolver(odd), std::invalid_argument);
}

TEST(Convolver, RejectsBadArgumentsAndKeepsItsState) {
  const std::vector<float> taps = {1, 10};
  EXPECT_THROW(Convolver<float>(std::vector<float>(), 4), std::invalid_argument);
  EXPECT_THROW(Convolver<float>(taps, 0), std::invalid_argument);
  EXPECT_THROW(Convolver<float>(taps, 4, "karatsuba"), Unsupported);

  Convolver<float> convolver(taps, 4);
  std::vector<float> data = {1, 2, 3};
  std::vector<float> longer(4);
  std::vector<std::complex<float>> complex(3);
  convolver(std::span(data).first(1));
  EXPECT_THROW(convolver(data, longer), std::invalid_argument);
  EXPECT_THROW(convolver(complex), std::invalid_argument);
  EXPECT_THROW(convolver(std::span(data).first(2), std::span(data).last(2)), std::invalid_argument);
  convolver(std::span(data).last(2));
  EXPECT_EQ(data, (std::vector<float>{1, 12, 23}));
}

}  // namespace
}  // namespace twiddle::stream_test
