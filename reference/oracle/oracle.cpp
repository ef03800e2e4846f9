#include "reference/oracle.h"

#include <stdexcept>
#include <string>

#include "reference/oracle/products.h"
#include "reference/oracle/systems.h"
#include "reference/oracle/transforms.h"

namespace twiddle::reference {
namespace {

void require_length(const Problem& problem, const char* array, std::size_t given, std::size_t needed) {
  if (given == needed) return;
  throw std::invalid_argument(to_string(problem) + " needs " + std::to_string(needed) + " scalars of " +
                              array + ", not " + std::to_string(given));
}

void require_arrays(const Problem& problem, std::size_t input, std::size_t operand) {
  validate(problem);
  require_length(problem, "input", input, input_length(problem));
  require_length(problem, "operand", operand, operand_length(problem));
}

bool is_system(Kind kind) { return traits_of(kind).group == KindGroup::solver; }

}  // namespace

std::vector<long double> oracle(const Problem& problem, std::span<const long double> input,
                                std::span<const long double> operand) {
  require_arrays(problem, input.size(), operand.size());
  if (is_transform(problem.kind)) return exact_transform(problem, input);
  if (problem.kind == Kind::circulant_solve) return CirculantSystem(problem, input, operand).solution();
  if (is_system(problem.kind)) return ToeplitzSystem(problem, input, operand).solution();
  return problem.kind == Kind::conv ? exact_conv(problem, input, operand)
                                    : exact_toeplitz(operand, input, problem.complex);
}

template <class T>
std::vector<long double> oracle_of(const Problem& problem, std::span<const T> input,
                                   std::span<const T> operand) {
  require_arrays(problem, input.size(), operand.size());
  if (is_transform(problem.kind)) return exact_transform(problem, input);
  return oracle(problem, std::vector<long double>(input.begin(), input.end()),
                std::vector<long double>(operand.begin(), operand.end()));
}

template std::vector<long double> oracle_of(const Problem&, std::span<const float>, std::span<const float>);
template std::vector<long double> oracle_of(const Problem&, std::span<const double>, std::span<const double>);

long double solver_residual(const Problem& problem, std::span<const long double> input,
                            std::span<const long double> operand, std::span<const long double> solution) {
  if (!is_system(problem.kind)) throw std::invalid_argument(to_string(problem) + " solves no system");
  require_arrays(problem, input.size(), operand.size());
  require_length(problem, "solution", solution.size(), output_length(problem));
  if (problem.kind == Kind::circulant_solve)
    return CirculantSystem(problem, input, operand).relative_residual(solution);
  return ToeplitzSystem(problem, input, operand).relative_residual(solution);
}

}  // namespace twiddle::reference
