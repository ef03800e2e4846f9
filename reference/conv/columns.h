// First columns of well-conditioned matrices, as data for the solvers. They depend on the arguments alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace twiddle::reference {

/// Of a positive definite Toeplitz matrix: the autocorrelation of a few tones, with 1 at lag 0, times the
/// taper 1 / sqrt(1 + lag). The taper's own matrix has no eigenvalue below 0.2, so by Schur's product theorem
/// neither has this one, and rounding to float cannot make it indefinite. The slow decay keeps every lag in
/// play at every size: the condition number grows about as sqrt(n), no circulant is close to the matrix, and
/// no value is subnormal.
std::vector<long double> definite_column(std::size_t n, std::uint64_t seed, bool complex = false);

/// Of a circulant whose eigenvalues have random phases and magnitudes within a factor of 4. The column looks
/// like noise, but true noise has some eigenvalue near zero, along which a residual would hide an error.
std::vector<long double> invertible_column(std::size_t n, std::uint64_t seed, bool complex = false);

}  // namespace twiddle::reference
