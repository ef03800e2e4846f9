#include "reference/eigen/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <Eigen/QR>
#include <algorithm>
#include <complex>

namespace twiddle::reference {
namespace {

// Each further type of expression would compile much of Eigen again, so there are few.
template <class Value>
using DenseMatrix = Eigen::Matrix<Value, Eigen::Dynamic, Eigen::Dynamic>;
template <class Value>
using MatrixMap = Eigen::Map<DenseMatrix<Value>>;
template <class Value>
using ConstMatrixMap = Eigen::Map<const DenseMatrix<Value>, Eigen::Unaligned, Eigen::OuterStride<>>;
template <class Value>
using VectorMap = Eigen::Map<Eigen::Matrix<Value, Eigen::Dynamic, 1>>;
template <class Value>
using ConstVectorMap = Eigen::Map<const Eigen::Matrix<Value, Eigen::Dynamic, 1>>;

template <class Value>
ConstMatrixMap<Value> matrix_at(const Value* a, Eigen::Index rows, Eigen::Index columns,
                                Eigen::Index stride) {
  return {a, rows, columns, Eigen::OuterStride<>(stride)};
}

}  // namespace

template <class Value>
void EigenAlgebra<Value>::times_vector(const Value* a, Index rows, Index columns, Index stride,
                                       const Value* x, Value* y) {
  VectorMap<Value>(y, rows).noalias() =
      matrix_at(a, rows, columns, stride) * ConstVectorMap<Value>(x, columns);
}

template <class Value>
void EigenAlgebra<Value>::times_matrix(const Value* a, Index rows, Index columns, const Value* x, Index count,
                                       Value* y) {
  MatrixMap<Value>(y, rows, count).noalias() =
      matrix_at(a, rows, columns, rows) * matrix_at(x, columns, count, columns);
}

template <class Value>
void EigenAlgebra<Value>::factor_lu(Value* a, Index n, int* places) {
  MatrixMap<Value> matrix(a, n, n);
  const Eigen::PartialPivLU<Eigen::Ref<DenseMatrix<Value>>> lu(matrix);
  std::copy_n(lu.permutationP().indices().data(), n, places);
}

template <class Value>
void EigenAlgebra<Value>::solve_lu(const Value* lu, Index n, const int* places, const Value* b, Value* x) {
  for (Index i = 0; i < n; ++i) x[places[i]] = b[i];
  VectorMap<Value> vector(x, n);
  const ConstMatrixMap<Value> factors = matrix_at(lu, n, n, n);
  factors.template triangularView<Eigen::UnitLower>().solveInPlace(vector);
  factors.template triangularView<Eigen::Upper>().solveInPlace(vector);
}

template <class T>
bool EigenRealAlgebra<T>::factor_cholesky(T* a, Index n) {
  MatrixMap<T> matrix(a, n, n);
  return Eigen::LLT<Eigen::Ref<DenseMatrix<T>>>(matrix).info() == Eigen::Success;
}

template <class T>
void EigenRealAlgebra<T>::solve_cholesky(const T* factor, Index n, T* b) {
  VectorMap<T> vector(b, n);
  const ConstMatrixMap<T> lower = matrix_at(factor, n, n, n);
  lower.template triangularView<Eigen::Lower>().solveInPlace(vector);
  lower.transpose().template triangularView<Eigen::Upper>().solveInPlace(vector);
}

template <class T>
void EigenRealAlgebra<T>::factor_qr(T* a, Index rows, Index columns, T* coefficients) {
  MatrixMap<T> matrix(a, rows, columns);
  const Eigen::HouseholderQR<Eigen::Ref<DenseMatrix<T>>> qr(matrix);
  std::copy_n(qr.hCoeffs().data(), columns, coefficients);
}

template <class T>
void EigenRealAlgebra<T>::solve_qr(const T* qr, Index rows, Index columns, const T* coefficients, T* b) {
  for (Index k = 0; k < columns; ++k) {
    const ConstVectorMap<T> below(qr + k * rows + k + 1, rows - k - 1);
    VectorMap<T> rest(b + k + 1, rows - k - 1);
    const T along = coefficients[k] * (b[k] + below.dot(rest));
    b[k] -= along;
    rest -= along * below;
  }
  VectorMap<T> vector(b, columns);
  const ConstMatrixMap<T> factors = matrix_at(qr, columns, columns, rows);
  factors.template triangularView<Eigen::Upper>().solveInPlace(vector);
}

template struct EigenAlgebra<float>;
template struct EigenAlgebra<double>;
template struct EigenAlgebra<std::complex<float>>;
template struct EigenAlgebra<std::complex<double>>;
template struct EigenRealAlgebra<float>;
template struct EigenRealAlgebra<double>;

}  // namespace twiddle::reference
