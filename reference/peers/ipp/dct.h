// IPP's DCT-II and DCT-III: in one dimension, in two, and for the 8x8 blocks of JPEG.
#pragma once

#include <algorithm>
#include <utility>

#include "reference/peers/ipp/memory.h"
#include "reference/peers/orthonormal_dct.h"

namespace twiddle::peers {

/// Weights one signal by one product with a constant, and then its edges.
template <class T>
auto ipp_dct_weights(const twiddle_problem& p) {
  return [weights = DctWeights<T>(p), length = static_cast<int>(signal_steps(p).in)](const T* in, T* out) {
    if (in == out) {
      by_precision<T>(ippsMulC_32f_I, ippsMulC_64f_I)(weights.common_factor(), out, length);
    } else {
      by_precision<T>(ippsMulC_32f, ippsMulC_64f)(in, weights.common_factor(), out, length);
    }
    weights.weight_edges(out);
  };
}

/// The same by a table, which is quicker for a small block, where much is edge.
inline auto ipp_block_weights(const twiddle_problem& p) {
  const std::size_t length = signal_steps(p).in;
  auto table = reference::aligned_array<float>(length);
  std::fill_n(table.get(), length, 1.0F);
  ipp_dct_weights<float>(p)(table.get(), table.get());
  return [table = std::move(table), length = static_cast<int>(length)](const float* in, float* out) {
    if (in == out) {
      ippsMul_32f_I(table.get(), out, length);
    } else {
      ippsMul_32f(table.get(), in, out, length);
    }
  };
}

template <class T, class Spec, class GetSize, class Apart, class InPlace>
PeerPlanPtr plan_ipp_line_dct(const twiddle_problem& p, GetSize get_size,
                              IppStatus (*init)(Spec**, int, IppHintAlgorithm, Ipp8u*, Ipp8u*), Apart apart,
                              InPlace in_place) {
  const int n = static_cast<int>(p.n);
  IppMemory memory;
  memory.allocate(get_size, n, ippAlgHintNone);
  Spec* spec = nullptr;
  require_ipp(init(&spec, n, ippAlgHintNone, memory.spec.get(), memory.setup.get()));
  memory.setup.reset();
  auto dct = [apart, in_place, spec, memory = std::move(memory)](const T* in, T* out) {
    if (in == out) {
      in_place(out, spec, memory.work.get());
    } else {
      apart(in, out, spec, memory.work.get());
    }
  };
  return weighted_dct_plan<T>(p, "ippsDCT", std::move(dct), ipp_dct_weights<T>(p));
}

template <class Spec, class GetSize, class Function>
PeerPlanPtr plan_ipp_image_dct(const twiddle_problem& p, GetSize get_size,
                               IppStatus (*init)(Spec*, IppiSize, Ipp8u*), Function function) {
  IppMemory memory;
  memory.allocate(get_size, image_size(p));
  require_ipp(init(memory.spec_as<Spec>(), image_size(p), memory.setup.get()));
  memory.setup.reset();
  auto dct = [function, step = static_cast<int>(p.n * sizeof(float)), memory = std::move(memory)](
                 const float* in, float* out) {
    function(in, step, out, step, memory.spec_as<Spec>(), memory.work.get());
  };
  constexpr std::size_t largest_block = 4096;  // It stays in the first cache with its table.
  if (p.rows * p.n <= largest_block)
    return weighted_dct_plan_apart<float>(p, "ippiDCT", std::move(dct), ipp_block_weights(p));
  return weighted_dct_plan_apart<float>(p, "ippiDCT", std::move(dct), ipp_dct_weights<float>(p));
}

template <auto apart, auto in_place>
PeerPlanPtr plan_ipp_8x8_dct(const twiddle_problem& p) {
  const auto dct = [](const float* in, float* out) { in == out ? in_place(out) : apart(in, out); };
  return weighted_dct_plan<float>(p, "ippiDCT8x8", dct, ipp_block_weights(p));
}

inline constexpr auto plan_ipp_dct = []<class T>(const twiddle_problem& p) {
  const bool forward = computes_dct2(p);
  if (p.rows == 8 && p.n == 8) {
    return forward ? plan_ipp_8x8_dct<ippiDCT8x8Fwd_32f_C1, ippiDCT8x8Fwd_32f_C1I>(p)
                   : plan_ipp_8x8_dct<ippiDCT8x8Inv_32f_C1, ippiDCT8x8Inv_32f_C1I>(p);
  }
  if (p.rows != 0) {
    return forward ? plan_ipp_image_dct(p, ippiDCTFwdGetSize_32f, ippiDCTFwdInit_32f, ippiDCTFwd_32f_C1R)
                   : plan_ipp_image_dct(p, ippiDCTInvGetSize_32f, ippiDCTInvInit_32f, ippiDCTInv_32f_C1R);
  }
  if (forward) {
    return plan_ipp_line_dct<T>(p, by_precision<T>(ippsDCTFwdGetSize_32f, ippsDCTFwdGetSize_64f),
                                by_precision<T>(ippsDCTFwdInit_32f, ippsDCTFwdInit_64f),
                                by_precision<T>(ippsDCTFwd_32f, ippsDCTFwd_64f),
                                by_precision<T>(ippsDCTFwd_32f_I, ippsDCTFwd_64f_I));
  }
  return plan_ipp_line_dct<T>(p, by_precision<T>(ippsDCTInvGetSize_32f, ippsDCTInvGetSize_64f),
                              by_precision<T>(ippsDCTInvInit_32f, ippsDCTInvInit_64f),
                              by_precision<T>(ippsDCTInv_32f, ippsDCTInv_64f),
                              by_precision<T>(ippsDCTInv_32f_I, ippsDCTInv_64f_I));
};

inline const char* ipp_dct_refusal(const twiddle_problem* p) {
  const bool is_8x8 = p->rows == 8 && p->n == 8;
  return p->in_place != 0 && p->rows != 0 && !is_8x8 ? "in two dimensions, works in place only at 8x8"
                                                     : ipp_image_refusal(p);
}

}  // namespace twiddle::peers
