#include "kernels/toeplitz/solver.h"

#include <array>
#include <cstdio>

namespace twiddle {

void throw_not_definite(const std::string& evidence) {
  throw NumericalError("the matrix is not positive definite to working precision: " + evidence);
}

void throw_block_not_definite(std::size_t order) {
  throw_not_definite("its leading block of order " + std::to_string(order) + " is not");
}

void throw_not_hermitian() {
  throw NumericalError("the matrix is not Hermitian: the first value of its first column is not real");
}

void throw_taps_undetermined() {
  throw NumericalError(
      "the known input does not determine so many taps to working precision: it has too few frequencies, and "
      "the matrix of its correlations is not positive definite");
}

void throw_not_finite(const char* array, std::size_t index) {
  throw NumericalError("value " + std::to_string(index) + " of " + array + " is not finite");
}

void throw_singular_circulant(std::size_t frequency, std::size_t n, double fraction) {
  std::array<char, 256> text{};
  std::snprintf(
      text.data(), text.size(),
      "the circulant is singular to working precision: at frequency %zu of %zu (%g cycles a sample), "
      "the spectrum of its first column is at most %.1e of its peak",
      frequency, n, static_cast<double>(frequency) / static_cast<double>(n), fraction);
  throw NumericalError(text.data());
}

}  // namespace twiddle
