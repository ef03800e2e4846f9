// The GNU Scientific Library's mixed-radix transforms. They work in place only, so out of place they copy.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_fft_complex_float.h>
#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_halfcomplex_float.h>
#include <gsl/gsl_fft_real.h>
#include <gsl/gsl_fft_real_float.h>
#include <gsl/gsl_version.h>

#include <algorithm>

#include "reference/peers/peer.h"

namespace twiddle::peers {
namespace {

#define TWIDDLE_GSL(T, family, verb) by_precision<T>(gsl_fft_##family##_float##verb, gsl_fft_##family##verb)
#define TWIDDLE_GSL_TABLE(T, table) GslTable<TWIDDLE_GSL(T, table, _alloc), TWIDDLE_GSL(T, table, _free)>

template <auto allocate, auto release>
class GslTable {
 public:
  explicit GslTable(std::size_t n) {
    gsl_set_error_handler_off();  // The default handler aborts.
    table_.reset(allocate(n));
    require(table_ != nullptr);
  }

  auto* get() const { return table_.get(); }

 private:
  Owned<std::remove_pointer_t<decltype(allocate(0))>, release> table_;
};

template <class T>
PeerPlanPtr plan_gsl_complex(const twiddle_problem& p) {
  using Table = TWIDDLE_GSL_TABLE(T, complex_wavetable);
  using Workspace = TWIDDLE_GSL_TABLE(T, complex_workspace);
  const gsl_fft_direction sign = is_inverse(p) ? gsl_fft_backward : gsl_fft_forward;
  return peer_plan<T>("mixed radix, " + shape(p),
                      [n = p.n, sign, table = Table(p.n), workspace = Workspace(p.n)](const T* in, T* out) {
                        if (in != out) std::copy_n(in, 2 * n, out);
                        TWIDDLE_GSL(T, complex, _transform)(out, 1, n, table.get(), workspace.get(), sign);
                      });
}

/// Either way between n real values and GSL's half-complex layout, which is Twiddle's without the imaginary
/// parts that are always zero.
template <class T, class Table, auto transform>
PeerPlanPtr gsl_real_plan(const twiddle_problem& p) {
  using Workspace = TWIDDLE_GSL_TABLE(T, real_workspace);
  return peer_plan<T>("real mixed radix, " + shape(p),
                      [n = p.n, table = Table(p.n), workspace = Workspace(p.n)](const T* in, T* out) {
                        if (in != out) std::copy_n(in, n, out);
                        transform(out, 1, n, table.get(), workspace.get());
                      });
}

template <class T>
PeerPlanPtr plan_gsl_rfft(const twiddle_problem& p) {
  PeerPlanPtr plan =
      gsl_real_plan<T, TWIDDLE_GSL_TABLE(T, real_wavetable), TWIDDLE_GSL(T, real, _transform)>(p);
  plan->convert = [n = p.n](const void* from, void* to) {
    const auto* packed = static_cast<const T*>(from);
    auto* out = static_cast<T*>(to);
    out[0] = packed[0];
    out[1] = 0;
    std::copy_n(packed + 1, n - 1, out + 2);
    if (n % 2 == 0) out[n + 1] = 0;
  };
  return plan;
}

template <class T>
PeerPlanPtr plan_gsl_irfft(const twiddle_problem& p) {
  PeerPlanPtr plan =
      gsl_real_plan<T, TWIDDLE_GSL_TABLE(T, halfcomplex_wavetable), TWIDDLE_GSL(T, halfcomplex, _backward)>(
          p);
  plan->convert = [n = p.n](const void* from, void* to) {
    const auto* in = static_cast<const T*>(from);
    auto* packed = static_cast<T*>(to);
    packed[0] = in[0];
    std::copy_n(in + 2, n - 1, packed + 1);
  };
  return plan;
}

/// The real transforms take prime factors above 5 with twiddles from one recurrence inside another.
const char* gsl_refusal(const twiddle_problem* p) {
  const double slow_factors = is_real_dft(*p) ? sum_of_factors(*p, 5) : 0;
  return lost_digits_refusal(*p, slow_factors * slow_factors / 4);
}

twiddle_kernel gsl_kernel(twiddle_kernel entry) {
  entry.options = TWIDDLE_IN_PLACE;
  entry.refusal = gsl_refusal;
  entry.work = mixed_radix_work;
  entry.error_epsilons = mixed_radix_epsilons;
  entry.summary = "the GNU Scientific Library's mixed-radix transforms";
  return peer_kernel({"gsl", "GSL", [] { return gsl_version; }, [] { return "scalar"; }}, entry,
                     []<class T>(const twiddle_problem& p) {
                       if (!is_real_dft(p)) return plan_gsl_complex<T>(p);
                       return is_inverse(p) ? plan_gsl_irfft<T>(p) : plan_gsl_rfft<T>(p);
                     });
}

const twiddle_kernel gsl_kernels[] = {gsl_kernel({.kinds = "fft ifft"}),
                                      gsl_kernel({.kinds = "rfft", .unpack = convert_layout}),
                                      gsl_kernel({.kinds = "irfft", .pack = convert_layout})};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::gsl_kernels)
