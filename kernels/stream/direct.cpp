// The direct form: a delay line holds the last K - 1 samples, and each output is
//
//     out[j] = sum over k < K of h[k] x[j - k]
//
// Any lengths. Every sample costs the same, K products, whatever the block.
#include "kernels/conv/sums.h"
#include "kernels/stream/delay_line.h"
#include "kernels/stream/textbook_sections.h"

namespace twiddle {
namespace {

template <class T, class Sample>
class DirectForm final : public Section<T> {
 public:
  explicit DirectForm(std::span<const T> taps)
      : taps_(taps.begin(), taps.end()), line_(taps.size() - width, piece) {}

  std::size_t state_length() const override { return line_.state_length(); }

  void process(const T* in, T* out, std::size_t length, T* state) const override {
    const auto* const h = reinterpret_cast<const Sample*>(taps_.data());
    const auto taps = static_cast<std::ptrdiff_t>(taps_.size() / width);
    line_.feed(in, length, state, [&](const T* oldest, std::size_t at, std::size_t count) {
      const Sample* const x = reinterpret_cast<const Sample*>(oldest) + (taps - 1);
      auto* const y = reinterpret_cast<Sample*>(out + at);
      for (std::size_t j = 0; j < count / width; ++j) y[j] = reversed_dot(h, x + j, taps);
    });
  }

  std::string describe() const override { return tap_count_text(taps_.size() / width); }

 private:
  static constexpr std::size_t width = std::is_same_v<T, Sample> ? 1 : 2;
  static constexpr std::size_t piece = 1024;

  std::vector<T> taps_;
  DelayLine<T> line_;
};

std::optional<ClosedForm> direct_form_count(const Problem& p) {
  const auto n = static_cast<double>(p.n);
  const auto taps = static_cast<double>(p.taps);
  return p.complex ? ClosedForm{"8NK - 2N", n * (8 * taps - 2)} : ClosedForm{"2NK - N", n * (2 * taps - 1)};
}

}  // namespace

template <class T>
Sections<T> direct_form_sections(const Problem& problem, std::span<const T> taps) {
  Sections<T> sections;
  if (problem.complex) {
    sections.push_back(std::make_unique<DirectForm<T, Complex<T>>>(taps));
  } else {
    sections.push_back(std::make_unique<DirectForm<T, T>>(taps));
  }
  return sections;
}

TWIDDLE_INSTANTIATE_SECTIONS(direct_form_sections);

Kernel stream_direct_kernel() {
  return {.name = "direct",
          .summary = "the direct form: a delay line, and one sum of products for each sample",
          .kinds = {Kind::conv},
          .planners = counted_planners([]<class T>(const Problem& p,
                                                   const PlanOptions<T>& options) -> PlanPtr<T> {
            return std::make_unique<SummedSections<T>>("direct", p, direct_form_sections(p, options.operand));
          }),
          .work = [](const Problem& p) { return direct_form_count(p).value().total; },
          .error_epsilons = [](const Problem& p) { return summation_epsilons(static_cast<double>(p.taps)); },
          .closed_form = direct_form_count,
          .subject = Subject::stream};
}

}  // namespace twiddle
