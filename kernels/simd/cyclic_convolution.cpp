#include "kernels/simd/cyclic_convolution.h"

#include "kernels/core/roots.h"
#include "kernels/core/textbook.h"
#include "kernels/simd/threads.h"

namespace twiddle::simd {

template <class T>
Table<T> real_window_twiddles(std::size_t lanes, std::size_t quarter) {
  const std::size_t order = 16 * quarter * lanes;
  const Roots roots(order);
  Table<T> table;
  PointWriter<T> writer(table, 4 * quarter, lanes, LaneOrder::natural);
  for (std::size_t first = 0; first < quarter * lanes; first += lanes) {
    for (std::size_t r = 0; r < 4; ++r) {
      writer.write(first, [&](std::size_t j) { return roots.at<T>(j * (4 * r + 1)); });
    }
  }
  return table;
}

template Table<float> real_window_twiddles(std::size_t, std::size_t);
template Table<double> real_window_twiddles(std::size_t, std::size_t);

template <class T>
CyclicConvolution<T>::CyclicConvolution(const Codelets<T>& codelets, const Recipe& recipe, bool real)
    : codelets_(codelets),
      recipe_(recipe),
      real_(real),
      inner_(codelets, {codelets.lanes, LaneOrder::natural},
             {recipe.radices.begin(), recipe.radices.end() - 1}, false),
      quarter_(inner_.size() == 0 ? 1 : inner_.last().radix * inner_.last().length),
      outer_twiddles_(real ? real_window_twiddles<T>(codelets.lanes, quarter_)
                           : pass_twiddles<T>(codelets.lanes, {codelets.lanes, LaneOrder::natural},
                                              quarter_ * codelets.lanes, 4, false)) {}

template <class T>
void CyclicConvolution<T>::analyse(Samples<const T*> taps, T* spectrum) const {
  outer_passes(nullptr).open(taps.values, taps.window, nullptr, outer_twiddles_.data(), quarter_, spectrum);
  descend(inner_.size(), spectrum, 4, nullptr);
}

template <class T>
void CyclicConvolution<T>::convolve(Samples<const T*> in, const T* spectrum, const T* weights, T* points,
                                    Samples<T*> out, std::size_t threads) const {
  outer_passes(weights).open(in.values, in.window, weights, outer_twiddles_.data(), quarter_, points);
  share_out(quarter_ % codelets_.lanes == 0 ? threads : 1, 4,
            [&](std::size_t, std::size_t begin, std::size_t end) {
              const std::size_t at = begin * scalars() / 4;
              descend(inner_.size(), points + at, end - begin, spectrum + at);
            });
  outer_passes(weights).close(points, outer_twiddles_.data(), quarter_, weights, out.window, out.values);
}

template <class T>
void CyclicConvolution<T>::descend(std::size_t levels, T* points, std::size_t count,
                                   const T* spectrum) const {
  const std::size_t lanes = codelets_.lanes;
  if (levels == 0) {
    if (spectrum != nullptr) return codelets_.filter(points, spectrum, count / lanes);
    return codelets_.analyse(points, T{2} / static_cast<T>(scalars()), count / lanes, points);
  }
  const auto& pass = inner_[levels - 1];
  // The innermost codelet takes W points at a time.
  if (count > 1 && count * pass.scalars * sizeof(T) > cost::first_level_bytes &&
      pass.scalars % (2 * lanes * lanes) == 0) {
    for (std::size_t at = 0; at < count * pass.scalars; at += pass.scalars) {
      descend(levels, points + at, 1, spectrum == nullptr ? nullptr : spectrum + at);
    }
    return;
  }
  codelets_.separate[pass.radix](points, pass.twiddles.data(), pass.length, count);
  descend(levels - 1, points, count * pass.radix, spectrum);
  if (spectrum != nullptr) inner_.apply(pass, points, count);
}

template <class T>
std::string CyclicConvolution<T>::describe() const {
  return plan_node(name(codelets_.isa), scalars() / 2, describe_radices(recipe_.first, recipe_.radices));
}

template class CyclicConvolution<float>;
template class CyclicConvolution<double>;

}  // namespace twiddle::simd
