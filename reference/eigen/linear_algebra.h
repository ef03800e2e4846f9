// Eigen's dense products and factorisations, on plain column-major arrays.
//
// Eigen's templates are slow to compile, so one file holds them all: they share their inner kernels there,
// and no change to the rest of the program compiles them again.
#pragma once

#include <cstddef>

namespace twiddle::reference {

/// Value is float, double or a std::complex of those.
template <class Value>
struct EigenAlgebra {
  using Index = std::ptrdiff_t;

  /// y = A x, where each column of A begins `stride` values after the last.
  static void times_vector(const Value* a, Index rows, Index columns, Index stride, const Value* x, Value* y);
  /// Y = A X, for `count` columns of X.
  static void times_matrix(const Value* a, Index rows, Index columns, const Value* x, Index count, Value* y);

  /// In place, with partial pivoting. Row i of A becomes row places[i] of L U.
  static void factor_lu(Value* a, Index n, int* places);
  static void solve_lu(const Value* lu, Index n, const int* places, const Value* b, Value* x);
};

/// For float and double.
template <class T>
struct EigenRealAlgebra {
  using Index = std::ptrdiff_t;

  /// Reads the lower triangle and leaves the factor there. False if it broke down.
  static bool factor_cholesky(T* a, Index n);
  /// b becomes x.
  static void solve_cholesky(const T* factor, Index n, T* b);

  /// Leaves R with the Householder vectors below it, and one coefficient for each.
  static void factor_qr(T* a, Index rows, Index columns, T* coefficients);
  /// The first `columns` values of b become the x that is best in least squares.
  static void solve_qr(const T* qr, Index rows, Index columns, const T* coefficients, T* b);
};

}  // namespace twiddle::reference
