// Non-uniform partitions. Only the first taps need partitions as short as a block. Those from 2P on can have
// partitions of P, and a whole frame's time for their work (see partitions.h). Here P grows fourfold, so each
// size has six partitions:
//
//     | 8 or more of B | 6 of P | 6 of 4P | 6 of 16P | ...
//
// Any lengths. A sample costs O(log^2 K), and all blocks cost about the same.
#include <bit>
#include <cmath>

#include "kernels/core/best.h"
#include "kernels/core/roots.h"
#include "kernels/stream/partitions.h"
#include "kernels/stream/textbook_sections.h"

namespace twiddle {
namespace {

constexpr std::size_t partition_growth = 4;

/// A frame's work in small pieces, for P a power of two. The window's M complex values are R rows of C. Its
/// DFT is one down each column, twiddles, and one along each row. The spectrum is left in that order, so a
/// row can be transformed, multiplied and transformed back by itself.
///
/// A real window of 2P samples takes M = P: value j is (older[j] + i newer[j]) t^j, where t^M = i. Products
/// of such values are convolutions modulo x^(2P) + 1, in which only what wraps around changes sign.
template <class T>
class PiecewiseFrameFilter final : public FrameFilter<T> {
  using Frame = typename FrameFilter<T>::Frame;

 public:
  PiecewiseFrameFilter(bool complex, std::size_t frame, std::span<const T> taps)
      : complex_(complex),
        frame_(frame),
        values_(complex ? 2 * frame : frame),
        rows_(std::size_t{1} << (std::countr_zero(values_) / 2)),
        columns_(values_ / rows_),
        partitions_((taps.size() + half() - 1) / half()),
        down_{best_plan<T>(Kind::fft, rows_), best_plan<T>(Kind::ifft, rows_)},
        along_{best_plan<T>(Kind::fft, columns_), best_plan<T>(Kind::ifft, columns_)} {
    const Roots roots(4 * values_);
    for (std::size_t j = 0; j < values_; ++j) {
      if (!complex) weights_.push_back(conj(roots.at<T>(j)));
      twiddles_.push_back(roots.at<T>(4 * (j / columns_) * (j % columns_)));
    }
    transform_partitions(taps);
  }

  std::size_t half() const override { return complex_ ? 2 * frame_ : frame_; }
  std::size_t partitions() const override { return partitions_; }
  std::size_t state_length() const override { return work_length() + 2 * partitions_ * values_; }

  std::vector<typename FrameFilter<T>::Stage> stages() const override {
    const auto rows = static_cast<double>(rows_);
    const auto columns = static_cast<double>(columns_);
    const double column = rows * (5 * std::log2(rows) + 16);
    const double row = columns * (10 * std::log2(columns) + 4 * static_cast<double>(partitions_));
    return {{columns_, column}, {rows_, row}, {columns_, column}};
  }

  void run(std::size_t stage, std::size_t begin, std::size_t end, const Frame& frame) const override {
    for (std::size_t unit = begin; unit < end; ++unit) {
      if (stage == 0) transform_column(unit, frame);
      if (stage == 1) filter_row(unit, frame);
      if (stage == 2) restore_column(unit, frame);
    }
  }

  std::string describe() const override {
    return partitions_text(partitions_, frame_,
                           down_.forward->describe() + " x " + along_.forward->describe());
  }

 private:
  struct BothWays {
    PlanPtr<T> forward, inverse;

    std::size_t scratch_length() const {
      return std::max(forward->scratch_length(), inverse->scratch_length());
    }
  };

  // The state is the M values, two lines that hold a row or a column, scratch, and the delay line.
  Complex<T>* line(const Frame& frame, std::size_t which) const {
    return as_complex(frame.state) + values_ + which * columns_;
  }
  std::size_t work_length() const {
    return 2 * (values_ + 2 * columns_) + std::max(down_.scratch_length(), along_.scratch_length());
  }

  void transform(const PlanPtr<T>& plan, const Complex<T>* in, Complex<T>* out, const Frame& frame) const {
    plan->execute({as_scalars(in), as_scalars(out), as_scalars(line(frame, 2))});
  }

  Complex<T> window_value(std::size_t j, const Frame& frame) const {
    if (!complex_) return Complex<T>{frame.older[j], frame.newer[j]} * weights_[j];
    return j < frame_ ? as_complex(frame.older)[j] : as_complex(frame.newer)[j - frame_];
  }

  void transform_column(std::size_t c, const Frame& frame) const {
    for (std::size_t r = 0; r < rows_; ++r) line(frame, 0)[r] = window_value(r * columns_ + c, frame);
    transform(down_.forward, line(frame, 0), line(frame, 1), frame);
    for (std::size_t r = 0, j = c; r < rows_; ++r, j += columns_)
      as_complex(frame.state)[j] = line(frame, 1)[r] * twiddles_[j];
  }

  void filter_row(std::size_t r, const Frame& frame) const {
    Complex<T>* const row = as_complex(frame.state) + r * columns_;
    Complex<T>* const delay_line = as_complex(frame.state + work_length()) + r * columns_;
    transform(along_.forward, row, delay_line + frame.slot * values_, frame);
    sum_delayed_products(spectra_.data() + r * columns_, delay_line, partitions_, frame.slot, values_,
                         columns_, line(frame, 0));
    transform(along_.inverse, line(frame, 0), row, frame);
  }

  void restore_column(std::size_t c, const Frame& frame) const {
    for (std::size_t r = 0, j = c; r < rows_; ++r, j += columns_)
      line(frame, 0)[r] = as_complex(frame.state)[j] * conj(twiddles_[j]);
    transform(down_.inverse, line(frame, 0), line(frame, 1), frame);
    for (std::size_t r = 0, j = c; r < rows_; ++r, j += columns_) {
      const Complex<T> z = line(frame, 1)[r];
      if (!complex_) {
        frame.out[j] = z.im * weights_[j].re - z.re * weights_[j].im;
      } else if (j >= frame_) {
        as_complex(frame.out)[j - frame_] = z;
      }
    }
  }

  void transform_partitions(std::span<const T> taps) {
    const auto scale = static_cast<T>(1.0L / static_cast<long double>(values_));
    std::vector<T> window(2 * half());
    std::vector<T> work(work_length());
    const Frame frame{window.data(), window.data() + half(), nullptr, work.data(), 0};
    spectra_.resize(partitions_ * values_);
    for (std::size_t p = 0; p < partitions_; ++p) {
      for (std::size_t k = 0; k < half(); ++k)
        window[k] = p * half() + k < taps.size() ? taps[p * half() + k] * scale : T{};
      for (std::size_t c = 0; c < columns_; ++c) transform_column(c, frame);
      for (std::size_t j = 0; j < values_; j += columns_)
        transform(along_.forward, as_complex(work.data()) + j, &spectra_[p * values_ + j], frame);
    }
  }

  bool complex_;
  std::size_t frame_, values_, rows_, columns_, partitions_;
  BothWays down_, along_;
  std::vector<Complex<T>> weights_, twiddles_, spectra_;
};

template <class T>
void exchange_samples(const T* in, T* frame, const T* result, T* out, std::size_t length) {
  std::copy_n(in, length, frame);
  for (std::size_t i = 0; i < length; ++i) out[i] += result[i];
}

/// The lengths of the deferred partitions. A length is worth its transforms only if it gets two partitions.
std::vector<std::size_t> deferred_lengths(const Problem& p) {
  std::vector<std::size_t> lengths;
  for (std::size_t length = partition_growth * std::bit_ceil(p.block); 3 * length < p.taps;
       length *= partition_growth)
    lengths.push_back(length);
  return lengths;
}

double non_uniform_work(const Problem& p) {
  double work = partitions_work(p, std::min(p.taps / p.block + 1, 4 * partition_growth), p.block);
  for (const std::size_t length : deferred_lengths(p))
    work += partitions_work(p, 2 * partition_growth, length);
  return work;
}

}  // namespace

template <class T>
Sections<T> non_uniform_sections(const Problem& problem, std::span<const T> taps) {
  const std::size_t width = problem.complex ? 2 : 1;
  const std::vector<std::size_t> lengths = deferred_lengths(problem);
  const auto start = [&](std::size_t i) { return i < lengths.size() ? 2 * lengths[i] * width : taps.size(); };
  Sections<T> sections = uniform_sections(problem, taps.first(start(0)));
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    auto filter = std::make_unique<PiecewiseFrameFilter<T>>(problem.complex, lengths[i],
                                                            taps.first(start(i + 1)).subspan(start(i)));
    sections.push_back(std::make_unique<DeferredPartitions<T>>(std::move(filter), width * problem.block,
                                                               exchange_samples<T>));
  }
  return sections;
}

TWIDDLE_INSTANTIATE_SECTIONS(non_uniform_sections);

Kernel stream_non_uniform_kernel() {
  return {.name = "non-uniform",
          .summary = "longer partitions for later taps, with their work spread over the blocks",
          .kinds = {Kind::conv},
          .planners =
              counted_planners([]<class T>(const Problem& p, const PlanOptions<T>& options) -> PlanPtr<T> {
                return std::make_unique<SummedSections<T>>("non-uniform", p,
                                                           non_uniform_sections(p, options.operand));
              }),
          .work = non_uniform_work,
          .memory_bytes = partitions_bytes,
          .subject = Subject::stream};
}

}  // namespace twiddle
