#include "bench/analysis/student.h"

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace twiddle::bench {
namespace {

// P(|T| <= sqrt(degrees) tan(angle)), which for whole degrees is a finite series in cos(angle).
double student_central_mass(double angle, std::size_t degrees) {
  const bool odd = degrees % 2 == 1;
  const double cosine = std::cos(angle);
  double term = odd ? cosine : 1;
  double sum = 0;
  for (std::size_t k = odd ? 3 : 2; k <= degrees; k += 2) {
    sum += term;
    term *= cosine * cosine * static_cast<double>(k - 1) / static_cast<double>(k);
  }
  sum *= std::sin(angle);
  return odd ? (angle + sum) * 2 / std::numbers::pi : sum;
}

}  // namespace

double student_critical_value(double confidence, std::size_t degrees_of_freedom) {
  if (!(confidence > 0 && confidence < 1) || degrees_of_freedom == 0) {
    throw std::invalid_argument("a t interval needs a confidence between 0 and 1 and a degree of freedom");
  }
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int halving = 0; halving < 52; ++halving) {
    const double middle = (low + high) / 2;
    (student_central_mass(middle, degrees_of_freedom) < confidence ? low : high) = middle;
  }
  return std::sqrt(static_cast<double>(degrees_of_freedom)) * std::tan(high);
}

}  // namespace twiddle::bench
