// Times simd, IPP and MKL as a user's program would, with none of the harness's code or adapters.
// scripts/cross-check sets its ratios beside those of `twiddle run`.
//
// Usage: direct-timing N f32|f64 hot|cold
// Prints a line for each round: the nanoseconds of one complex FFT of N points by simd, IPP and MKL.
#include <ipp.h>
#include <mkl_dfti.h>
#include <mkl_service.h>
#include <twiddle/twiddle.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace {

void insist(bool holds, const char* failure) {
  if (!holds) throw std::runtime_error(failure);
}

/// It stands still while another process has the core.
double thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

using Block = std::unique_ptr<Ipp8u, decltype(&std::free)>;

Block page_aligned(std::size_t bytes) {
  Block block(static_cast<Ipp8u*>(std::aligned_alloc(4096, (bytes / 4096 + 1) * 4096)), std::free);
  insist(block != nullptr, "out of memory");
  return block;
}

/// Pairs of arrays that executions take in turn: one pair if hot, else several times the last cache.
template <class T>
class Pool {
 public:
  Pool(std::size_t n, bool cold) : length_(2 * n), total_(pitch() * (cold ? cold_pairs(n) : 1)) {
    for (std::size_t i = 0; i < total_; ++i) {
      in()[i] = static_cast<T>(i * 7919 % 1013) / 1013 - T{0.5};
      out()[i] = 0;
    }
  }

  template <class Fft>
  double nanoseconds(const Fft& fft, std::size_t executions) {
    const T* const inputs = in();
    T* const outputs = out();
    const std::size_t step = pitch();
    const std::size_t total = total_;
    std::size_t at = next_;
    const double start = thread_nanoseconds();
    if (total == step) {
      for (std::size_t k = 0; k < executions; ++k) fft(inputs, outputs);
    } else {
      for (std::size_t k = 0; k < executions; ++k) {
        fft(inputs + at, outputs + at);
        at = at + step == total ? 0 : at + step;
      }
    }
    const double elapsed = thread_nanoseconds() - start;
    next_ = at;
    return elapsed / static_cast<double>(executions);
  }

  template <class Fft>
  std::vector<T> first_result(const Fft& fft) {
    std::fill_n(out(), length_, T{0});
    fft(in(), out());
    return {out(), out() + length_};
  }

 private:
  static std::size_t cold_pairs(std::size_t n) {
    const auto bytes = static_cast<std::size_t>(std::max(256L << 20, 4 * sysconf(_SC_LEVEL3_CACHE_SIZE)));
    return 2 + bytes / (4 * n * sizeof(T));
  }

  /// A spare line takes longer arrays to every place in a page, of which the hardware fetches some better.
  std::size_t pitch() const { return length_ * sizeof(T) < 512 ? length_ : length_ + 64 / sizeof(T); }

  // Equal offsets in a page would make the processor confuse loads from one array with stores to the other.
  static constexpr std::size_t stagger = 17 * 64;

  T* in() const { return reinterpret_cast<T*>(in_.get() + shift_); }
  T* out() const { return reinterpret_cast<T*>(out_.get() + shift_ + stagger); }

  std::size_t length_;
  std::size_t total_;
  std::size_t next_ = 0;
  // One fixed place in the page can cost a short transform a quarter of its speed in every process.
  std::size_t shift_ = std::size_t{std::random_device()() % 64} * 64;
  Block in_ = page_aligned(total_ * sizeof(T) + shift_);
  Block out_ = page_aligned(total_ * sizeof(T) + shift_ + stagger);
};

template <class T>
bool same_spectrum(const std::vector<T>& a, const std::vector<T>& b) {
  const T tolerance = std::sqrt(static_cast<T>(a.size())) / 1000;
  return std::equal(a.begin(), a.end(), b.begin(), [&](T x, T y) { return std::abs(x - y) <= tolerance; });
}

/// Each takes a turn of about 2 ms in each round, after an untimed one that brings its tables back.
template <class T, class Simd, class Ipp, class Mkl>
void print_rounds(Pool<T>& pool, const Simd& simd, const Ipp& ipp, const Mkl& mkl) {
  const std::vector<T> expected = pool.first_result(simd);
  insist(same_spectrum(expected, pool.first_result(ipp)) && same_spectrum(expected, pool.first_result(mkl)),
         "the three results differ");
  std::size_t executions = 1;
  while (pool.nanoseconds(simd, executions) * static_cast<double>(executions) < 1.5e6) executions *= 2;
  const auto turn = [&](const auto& fft) {
    pool.nanoseconds(fft, executions / 2 + 1);
    return pool.nanoseconds(fft, executions);
  };
  for (int round = 0; round < 9; ++round) {
    std::printf("%.2f ", turn(simd));
    std::printf("%.2f ", turn(ipp));
    std::printf("%.2f\n", turn(mkl));
  }
}

template <class T, class Complex, class Spec, auto get_size, auto init, auto forward>
void time_directly(std::size_t n, bool cold) {
  const auto plan = twiddle::make_plan<T>(twiddle::built_in_kernel("simd", twiddle::Kind::fft), {.n = n});
  const Block scratch = page_aligned(plan->scratch_length() * sizeof(T) + 2176);
  const auto simd = [plan = plan.get(), scratch = reinterpret_cast<T*>(scratch.get() + 2176)](const T* in,
                                                                                              T* out) {
    plan->execute({in, out, scratch});
  };

  const int order = std::countr_zero(n);
  int spec_bytes = 0;
  int setup_bytes = 0;
  int work_bytes = 0;
  insist(get_size(order, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, &spec_bytes, &setup_bytes, &work_bytes) ==
             ippStsNoErr,
         "IPP refused the size");
  const auto ipp_block = [](int bytes) {
    return std::unique_ptr<Ipp8u, decltype(&ippsFree)>(ippsMalloc_8u(bytes + 1), ippsFree);
  };
  const auto tables = ipp_block(spec_bytes);
  const auto work = ipp_block(work_bytes);
  Spec* spec = nullptr;
  insist(init(&spec, order, IPP_FFT_NODIV_BY_ANY, ippAlgHintNone, tables.get(),
              ipp_block(setup_bytes).get()) == ippStsNoErr,
         "IPP could not plan");
  const auto ipp = [spec, work = work.get()](const T* in, T* out) {
    forward(reinterpret_cast<const Complex*>(in), reinterpret_cast<Complex*>(out), spec, work);
  };

  mkl_set_num_threads(1);
  constexpr DFTI_CONFIG_VALUE precision = std::is_same_v<T, float> ? DFTI_SINGLE : DFTI_DOUBLE;
  DFTI_DESCRIPTOR_HANDLE descriptor = nullptr;
  insist(DftiCreateDescriptor(&descriptor, precision, DFTI_COMPLEX, 1, static_cast<MKL_LONG>(n)) == 0 &&
             DftiSetValue(descriptor, DFTI_PLACEMENT, DFTI_NOT_INPLACE) == 0 &&
             DftiCommitDescriptor(descriptor) == 0,
         "MKL could not plan");
  const auto mkl = [descriptor](const T* in, T* out) {
    DftiComputeForward(descriptor, const_cast<T*>(in), out);
  };

  Pool<T> pool(n, cold);
  print_rounds(pool, simd, ipp, mkl);
  DftiFreeDescriptor(&descriptor);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  insist(words.size() == 3 && (words[1] == "f32" || words[1] == "f64") &&
             (words[2] == "hot" || words[2] == "cold"),
         "the arguments are N f32|f64 hot|cold");
  const std::size_t n = std::strtoul(words[0].c_str(), nullptr, 10);
  insist(std::has_single_bit(n) && n >= 8 && n <= 1U << 24, "N must be a power of two from 8 to 2^24");
  if (words[1] == "f32") {
    time_directly<float, Ipp32fc, IppsFFTSpec_C_32fc, ippsFFTGetSize_C_32fc, ippsFFTInit_C_32fc,
                  ippsFFTFwd_CToC_32fc>(n, words[2] == "cold");
  } else {
    time_directly<double, Ipp64fc, IppsFFTSpec_C_64fc, ippsFFTGetSize_C_64fc, ippsFFTInit_C_64fc,
                  ippsFFTFwd_CToC_64fc>(n, words[2] == "cold");
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "direct-timing: %s\n", error.what());
  return 2;
}
