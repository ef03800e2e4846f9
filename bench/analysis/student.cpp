#include "bench/analysis/student.h"

#include <boost/math/distributions/students_t.hpp>
#include <map>
#include <stdexcept>
#include <utility>

namespace twiddle::bench {

double student_critical_value(double confidence, std::size_t degrees_of_freedom) {
  if (!(confidence > 0 && confidence < 1) || degrees_of_freedom == 0) {
    throw std::invalid_argument("a t interval needs a confidence between 0 and 1 and a degree of freedom");
  }
  // An analysis asks for the same few values once for every pair of kernels at every size.
  thread_local std::map<std::pair<double, std::size_t>, double> known;
  double& value = known[{confidence, degrees_of_freedom}];
  if (value != 0) return value;
  using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, InDouble> t(static_cast<double>(degrees_of_freedom));
  return value = quantile(complement(t, (1 - confidence) / 2));
}

}  // namespace twiddle::bench
