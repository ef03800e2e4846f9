// The kinds of problem, and the one table of what each is.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

namespace twiddle {

// clang-format off
enum class Kind {
  fft, ifft, rfft, irfft,
  dct1, dct2, dct3, dct4, dst1, dst2, dst3, dst4,
  mdct, imdct,
  conv, toeplitz, toeplitz_solve, filter_fit,
  idct1, idct2, idct3, idct4, idst1, idst2, idst3, idst4,
  circulant_solve,
};
// clang-format on

enum class KindGroup { complex_dft, real_dft, cosine, sine, lapped, product, solver };

struct KindTraits {
  Kind kind;
  std::string_view name;  ///< As a problem spells it.
  KindGroup group;
  bool inverse;  ///< Standard scaling divides by the gain of a round trip.
  int type;      ///< 1 to 4 for a cosine or sine transform, else 0.
  /// The kind that forms the same sums: dct3 for idct2. The kind itself, but for idct and idst.
  Kind computed_as;
  /// Operations by convention: for each N log2 N of a transform, else for each product of the definition.
  double nominal_cost;

  constexpr bool has_operand() const { return group == KindGroup::product || group == KindGroup::solver; }
  constexpr bool complex_input() const {
    return group == KindGroup::complex_dft || (group == KindGroup::real_dft && inverse);
  }
  constexpr bool complex_output() const {
    return group == KindGroup::complex_dft || (group == KindGroup::real_dft && !inverse);
  }
};

// clang-format off
inline constexpr std::array<KindTraits, 27> kind_table = {{
    // kind                name              group                   inverse type computed as       cost
    {Kind::fft,            "fft",            KindGroup::complex_dft, false,  0,   Kind::fft,            5},
    {Kind::ifft,           "ifft",           KindGroup::complex_dft, true,   0,   Kind::ifft,           5},
    {Kind::rfft,           "rfft",           KindGroup::real_dft,    false,  0,   Kind::rfft,           2.5},
    {Kind::irfft,          "irfft",          KindGroup::real_dft,    true,   0,   Kind::irfft,          2.5},
    {Kind::dct1,           "dct1",           KindGroup::cosine,      false,  1,   Kind::dct1,           2.5},
    {Kind::dct2,           "dct2",           KindGroup::cosine,      false,  2,   Kind::dct2,           2.5},
    {Kind::dct3,           "dct3",           KindGroup::cosine,      false,  3,   Kind::dct3,           2.5},
    {Kind::dct4,           "dct4",           KindGroup::cosine,      false,  4,   Kind::dct4,           2.5},
    {Kind::dst1,           "dst1",           KindGroup::sine,        false,  1,   Kind::dst1,           2.5},
    {Kind::dst2,           "dst2",           KindGroup::sine,        false,  2,   Kind::dst2,           2.5},
    {Kind::dst3,           "dst3",           KindGroup::sine,        false,  3,   Kind::dst3,           2.5},
    {Kind::dst4,           "dst4",           KindGroup::sine,        false,  4,   Kind::dst4,           2.5},
    {Kind::mdct,           "mdct",           KindGroup::lapped,      false,  0,   Kind::mdct,           2.5},
    {Kind::imdct,          "imdct",          KindGroup::lapped,      true,   0,   Kind::imdct,          2.5},
    {Kind::conv,           "conv",           KindGroup::product,     false,  0,   Kind::conv,           2},
    {Kind::toeplitz,       "toeplitz",       KindGroup::product,     false,  0,   Kind::toeplitz,       2},
    {Kind::toeplitz_solve, "toeplitz-solve", KindGroup::solver,      false,  0,   Kind::toeplitz_solve, 4},
    {Kind::filter_fit,     "filter-fit",     KindGroup::solver,      false,  0,   Kind::filter_fit,     4},
    {Kind::idct1,          "idct1",          KindGroup::cosine,      true,   1,   Kind::dct1,           2.5},
    {Kind::idct2,          "idct2",          KindGroup::cosine,      true,   2,   Kind::dct3,           2.5},
    {Kind::idct3,          "idct3",          KindGroup::cosine,      true,   3,   Kind::dct2,           2.5},
    {Kind::idct4,          "idct4",          KindGroup::cosine,      true,   4,   Kind::dct4,           2.5},
    {Kind::idst1,          "idst1",          KindGroup::sine,        true,   1,   Kind::dst1,           2.5},
    {Kind::idst2,          "idst2",          KindGroup::sine,        true,   2,   Kind::dst3,           2.5},
    {Kind::idst3,          "idst3",          KindGroup::sine,        true,   3,   Kind::dst2,           2.5},
    {Kind::idst4,          "idst4",          KindGroup::sine,        true,   4,   Kind::dst4,           2.5},
    {Kind::circulant_solve, "circulant-solve", KindGroup::solver,    false,  0,   Kind::circulant_solve, 7.5},
}};
// clang-format on

constexpr const KindTraits& traits_of(Kind kind) { return kind_table.at(static_cast<std::size_t>(kind)); }

/// Group by group.
std::span<const Kind> all_kinds();

/// "fft", "toeplitz-solve".
std::string_view name(Kind kind);

/// The kinds that take no operand.
constexpr bool is_transform(Kind kind) { return !traits_of(kind).has_operand(); }
/// fft, ifft, rfft and irfft.
constexpr bool is_fourier(Kind kind) {
  return traits_of(kind).group == KindGroup::complex_dft || traits_of(kind).group == KindGroup::real_dft;
}
/// The cosine and sine transforms of types 1 to 4, and their inverses.
constexpr bool is_trig(Kind kind) { return traits_of(kind).type != 0; }
/// The kinds that standard scaling divides by their size.
constexpr bool is_inverse(Kind kind) { return traits_of(kind).inverse; }
constexpr Kind computed_as(Kind kind) { return traits_of(kind).computed_as; }

/// The cosine or sine transform of that type. Throws std::invalid_argument unless the type is 1 to 4.
Kind trig_kind(KindGroup group, int type, bool inverse = false);

}  // namespace twiddle
