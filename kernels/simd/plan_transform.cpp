// From a problem to the transform of an array that the tuned plans take.
#include "kernels/core/wrappers/wrappers.h"
#include "kernels/simd/arrays/array_transform.h"

namespace twiddle::simd {

template <class T>
PlanPtr<T> plan_transform(const Targets<T>& targets, const Problem& problem) {
  ArrayTransform array{.kind = computed_as(problem.kind),
                       .scale = scale_factor(problem),
                       .ortho = problem.scaling == Scaling::ortho,
                       .in_place = problem.in_place,
                       .threads = problem.threads};
  const bool real_dft = traits_of(array.kind).group == KindGroup::real_dft;
  std::size_t axes = transformed_axes(problem).size();
  for (const Dimension& d : layout_of(problem)) {
    std::optional<Kind> kind;
    if (d.transformed) kind = --axes != 0 && real_dft ? dft_kind(is_inverse(array.kind)) : array.kind;
    array.dimensions.push_back({d.n, d.in_stride * (has_complex_input(problem) ? 2 : 1),
                                d.out_stride * (has_complex_output(problem) ? 2 : 1), kind});
  }
  return plan_array(targets, array);
}

template PlanPtr<float> plan_transform(const Targets<float>&, const Problem&);
template PlanPtr<double> plan_transform(const Targets<double>&, const Problem&);

}  // namespace twiddle::simd
