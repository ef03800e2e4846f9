// Overlap-save on CyclicConvolution. A block is read from the signal by the first pass and written to the
// output by the last, which drops the values that wrapped around. Nothing is copied unless the signal is
// extended by something other than zeros.
#include "kernels/conv/blocks.h"
#include "kernels/conv/staged_plan.h"
#include "kernels/conv/time_domain.h"
#include "kernels/simd/convolutions.h"
#include "kernels/simd/cyclic_convolution.h"
#include "kernels/simd/threads.h"

namespace twiddle::simd {
namespace {

constexpr std::size_t short_block_bytes = std::size_t{64} << 10;

struct BlockChoice {
  BlockLayout layout;
  Recipe recipe;
  double cycles = impossible;
};

/// Blocks of this length, or a layout with no step if they are too short.
BlockLayout layout_of(const ConvForm& form, bool swapped, std::ptrdiff_t length, std::size_t lanes) {
  // Among zeros, one block will do if all that wraps around falls on outputs that the mode drops.
  const std::ptrdiff_t alone = std::max(form.first + form.outputs, form.n + form.taps - 1 - form.first);
  if (form.extension == Extension::zeros && length >= alone)
    return {form, swapped, length, form.first, form.outputs};
  const auto lead = static_cast<std::ptrdiff_t>(round_up(form.taps - 1, lanes));
  return {form, swapped, length, lead, std::max<std::ptrdiff_t>(length - lead, 0)};
}

template <class T>
BlockChoice choose_blocks(const Codelets<T>& codelets, const Problem& problem) {
  const ConvForm form = conv_form(problem);
  const bool can_swap = form.extension == Extension::zeros && form.taps > form.n;
  const std::size_t per_value = problem.complex ? 1 : 2;
  const auto shortest = static_cast<std::size_t>(can_swap ? form.n : form.taps);
  const auto longest = std::min<std::size_t>(64 * shortest + 4096, 2 * (form.window_length() + max_lanes));

  BlockChoice best;
  for (const std::size_t values :
       convolution_lengths(codelets.lanes, (shortest + max_lanes) / per_value + 1, longest / per_value)) {
    const Recipe recipe = convolution_recipe(codelets, values);
    for (const bool swapped : {false, true}) {
      const auto length = static_cast<std::ptrdiff_t>(values * per_value);
      const BlockLayout layout = layout_of(swapped ? form.swapped() : form, swapped, length, codelets.lanes);
      if (layout.step == 0 || (swapped && !can_swap)) continue;
      const double analysis = problem.fixed && !swapped ? 0 : 0.5;
      const double cycles =
          (recipe.cycles + cost::convolution_block) * (static_cast<double>(layout.blocks()) + analysis);
      if (cycles < best.cycles) best = {layout, recipe, cycles};
    }
  }
  return best;
}

template <class T, class Sample>
class OverlapSave final : public StagedPlan<T> {
 public:
  OverlapSave(const Codelets<T>& codelets, const BlockChoice& choice, std::size_t threads)
      : layout_(choice.layout),
        convolution_(codelets, choice.recipe, std::is_same_v<T, Sample>),
        threads_(std::min<std::size_t>(useful_threads(threads, layout_.form.outputs), layout_.blocks())) {}

  // With the roles swapped it is the input whose spectrum is needed, and there is nothing to prepare.
  std::size_t prepared_length() const override { return layout_.swapped ? 0 : convolution_.scalars(); }

  void prepare(const T* taps, T* spectrum, T* /*scratch*/) const override {
    convolution_.analyse({taps, window(0, layout_.form.taps)}, spectrum);
  }

  void execute(const Arrays<T>& arrays) const override {
    const T* signal = layout_.swapped ? arrays.operand : arrays.in;
    const T* spectrum = arrays.operand;
    if (layout_.swapped) {
      T* own_spectrum = arrays.scratch + threads_ * thread_scalars();
      prepare(arrays.in, own_spectrum, nullptr);
      spectrum = own_spectrum;
    }
    share_out(threads_, layout_.blocks(), [&](std::size_t thread, std::size_t begin, std::size_t end) {
      T* points = arrays.scratch + thread * thread_scalars();
      for (std::size_t block = begin; block < end; ++block) {
        const std::ptrdiff_t first = static_cast<std::ptrdiff_t>(block) * layout_.step;
        const std::ptrdiff_t count = std::min(layout_.step, layout_.form.outputs - first);
        fetch(signal, layout_.form.n, layout_.form.first + first + layout_.step);
        fetch(arrays.out, layout_.form.outputs, first + layout_.step);
        convolution_.convolve(
            block_samples(signal, first, points + convolution_.scalars()), spectrum, nullptr, points,
            {arrays.out + scalars_in<T, Sample>(first), window(layout_.lead, layout_.lead + count)});
      }
    });
  }

  std::size_t scratch_length() const override {
    return threads_ * thread_scalars() + (layout_.swapped ? convolution_.scalars() : 0);
  }

  std::string describe() const override {
    return blocks_node("simd-overlap-save", layout_, convolution_.describe());
  }

 private:
  static Window window(std::ptrdiff_t begin, std::ptrdiff_t end) {
    return {static_cast<std::size_t>(begin), static_cast<std::size_t>(end)};
  }

  /// Asks for the next step's samples of a long array. A short block goes by eight short rows at once, which
  /// the hardware's prefetcher does not follow. Unless it is inlined, GCC drops it as having no effect.
  [[gnu::always_inline]] void fetch(const T* array, std::ptrdiff_t length, std::ptrdiff_t start) const {
    if (length * sizeof(Sample) < cost::long_array_bytes || layout_.step * sizeof(Sample) > short_block_bytes)
      return;
    const std::size_t end = scalars_in<T, Sample>(std::min(start + layout_.step, length));
    for (std::size_t at = scalars_in<T, Sample>(start); at < end; at += line_length<T>)
      __builtin_prefetch(array + at, 0, 2);
  }

  std::size_t thread_scalars() const {
    return (layout_.form.extension == Extension::zeros ? 1 : 2) * convolution_.scalars();
  }

  /// The samples of the block whose outputs start at `first`.
  Samples<const T*> block_samples(const T* signal, std::ptrdiff_t first, T* buffer) const {
    const ConvForm& form = layout_.form;
    const std::ptrdiff_t start = form.first + first - layout_.lead;
    if (form.extension != Extension::zeros) {
      const Sample* samples = view_extended(form, reinterpret_cast<const Sample*>(signal), start,
                                            layout_.length, reinterpret_cast<Sample*>(buffer));
      return {reinterpret_cast<const T*>(samples), window(0, layout_.length)};
    }
    const std::ptrdiff_t begin = std::max<std::ptrdiff_t>(-start, 0);
    return {signal + scalars_in<T, Sample>(start + begin),
            window(begin, std::min(form.n - start, layout_.length))};
  }

  BlockLayout layout_;
  CyclicConvolution<T> convolution_;
  std::size_t threads_;
};

}  // namespace

template <class T>
double overlap_save_cycles(const Targets<T>& targets, const Problem& problem) {
  const bool waits = output_length(problem) * sizeof(T) >= cost::long_array_bytes;
  const std::size_t waiting_cycles =
      waits ? cost::waiting * output_length(problem) / targets.front()->lanes : 0;
  return choose_blocks(*targets.front(), problem).cycles + static_cast<double>(waiting_cycles);
}

template <class T>
PlanPtr<T> overlap_save(const Targets<T>& targets, const Problem& problem, const PlanOptions<T>& options) {
  const Codelets<T>& codelets = *targets.front();
  const BlockChoice choice = choose_blocks(codelets, problem);
  if (problem.complex)
    return plan_stages<OverlapSave<T, Complex<T>>>(problem, options, codelets, choice, problem.threads);
  return plan_stages<OverlapSave<T, T>>(problem, options, codelets, choice, problem.threads);
}

template double overlap_save_cycles(const Targets<float>&, const Problem&);
template double overlap_save_cycles(const Targets<double>&, const Problem&);
template PlanPtr<float> overlap_save(const Targets<float>&, const Problem&, const PlanOptions<float>&);
template PlanPtr<double> overlap_save(const Targets<double>&, const Problem&, const PlanOptions<double>&);

}  // namespace twiddle::simd
