#include <algorithm>
#include <cstdint>
#include <stdexcept>

#include "twiddle/stream.h"

namespace twiddle {
namespace {

void require_of_convolver(bool holds, const char* complaint) {
  if (!holds) throw std::invalid_argument(std::string("a convolver ") + complaint);
}

const Kernel& stream_kernel_named(std::string_view name) {
  return name.empty() ? default_kernel(Kind::conv, Subject::stream)
                      : built_in_kernel(name, Kind::conv, Subject::stream);
}

}  // namespace

template <class T>
Convolver<T>::Convolver(Values<const T> taps, std::size_t block, std::string_view kernel, Isa isa)
    : Convolver(taps, block, stream_kernel_named(kernel), isa) {}

template <class T>
Convolver<T>::Convolver(Values<const T> taps, std::size_t block, const Kernel& kernel, Isa isa) {
  require_of_convolver(!taps.scalars.empty(), "needs at least one tap");
  require_of_convolver(block != 0, "needs a block of at least one sample");
  const std::size_t width = taps.complex ? 2 : 1;
  const Problem problem{.kind = Kind::conv,
                        .n = block,
                        .taps = taps.scalars.size() / width,
                        .complex = taps.complex,
                        .fixed = true,
                        .block = block};
  plan_ = make_plan<T>(kernel, problem, {isa, taps.scalars});
  stream_ = &as_stream(*plan_);
  state_.resize(plan_->scratch_length());
  copy_.resize(block * width);
  reset();
}

template <class T>
void Convolver<T>::operator()(Values<const T> in, Values<T> out) {
  require_of_convolver(in.scalars.size() == out.scalars.size(), "needs an output as long as its input");
  filter(in.scalars.data(), out.scalars.data(), in.scalars.size(), in.complex || out.complex);
}

template <class T>
void Convolver<T>::operator()(Values<T> samples) {
  filter(samples.scalars.data(), samples.scalars.data(), samples.scalars.size(), samples.complex);
}

template <class T>
void Convolver<T>::reset() {
  stream_->reset(state_.data());
  has_ended_ = false;
}

template <class T>
void Convolver<T>::filter(const T* in, T* out, std::size_t scalars, bool complex) {
  const auto address = [](const T* scalar) { return reinterpret_cast<std::uintptr_t>(scalar); };
  const bool has_complex_taps = stream_->width() == 2;
  require_of_convolver(has_complex_taps || !complex, "with real taps takes real samples only");
  require_of_convolver(!has_complex_taps || scalars % 2 == 0, "with complex taps takes two scalars a sample");
  require_of_convolver(
      in == out || address(in + scalars) <= address(out) || address(out + scalars) <= address(in),
      "needs an output that is its input or does not overlap it");
  if (scalars == 0) return;
  require_of_convolver(!has_ended_, "with this kernel must be reset after part of a block");

  const bool takes_any_count = stream_->takes_any_count();
  const std::size_t most = takes_any_count && in != out ? scalars : copy_.size();
  for (std::size_t at = 0; at < scalars; at += most) {
    const std::size_t length = std::min(most, scalars - at);
    if (in == out) std::copy_n(in + at, length, copy_.data());
    stream_->process(in == out ? copy_.data() : in + at, out + at, has_complex_taps ? length / 2 : length,
                     state_.data());
    has_ended_ = !takes_any_count && length < most;
  }
}

template class Convolver<float>;
template class Convolver<double>;

}  // namespace twiddle
