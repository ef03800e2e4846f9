// A plan executes one problem.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>

namespace twiddle {

/// The arrays of one execution, laid out as Problem describes. Each may have any alignment that suits T.
/// With strides, `in` and `out` point to the values of index 0, and the gaps are left alone.
template <class T>
struct Arrays {
  const T* in = nullptr;       ///< Left unchanged, unless the problem is in place.
  T* out = nullptr;            ///< Equal to `in` if the problem is in place, else apart from it.
  T* scratch = nullptr;        ///< Plan::scratch_length() scalars, with any contents.
  const T* operand = nullptr;  ///< Not read by a transform, or by the plan of a `fixed` problem.
};

/// Immutable once made. T is float, double or Counted.
template <class T>
class Plan {
 public:
  Plan() = default;
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  virtual ~Plan() = default;

  /// Allocates nothing, and is safe from many threads if each has its own output and scratch.
  /// A solver throws NumericalError when the system has no answer that it can find.
  virtual void execute(const Arrays<T>& arrays) const = 0;

  /// In scalars, inner plans included.
  virtual std::size_t scratch_length() const { return 0; }

  /// The plan as a tree: "bluestein(1009, split-radix(2048))".
  virtual std::string describe() const = 0;
};

template <class T>
using PlanPtr = std::unique_ptr<const Plan<T>>;

/// The data defeated a solver: the matrix is not positive definite, or the iteration did not converge.
class NumericalError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace twiddle
