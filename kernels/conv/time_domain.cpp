#include "kernels/conv/time_domain.h"

namespace twiddle {

std::string conv_node(std::string_view name, const ConvForm& form, const std::string& details) {
  return std::string(name) + "(" + std::to_string(form.n) + ", " + std::to_string(form.taps) +
         (form.taps == 1 ? " tap" : " taps") + (details.empty() ? "" : ", ") + details + ")";
}

}  // namespace twiddle
