// The processor's floating-point and vector state, which one kernel must not pass on to the next.
#pragma once

#include <stdexcept>

namespace twiddle::bench {

/// A kernel did something wrong. what() completes a sentence that starts with its name.
class KernelFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Puts the state back to the default, and throws KernelFault if a kernel had changed what the calling
/// convention has it preserve. Call it straight after the kernel's code. Returns whether the upper halves of
/// the vector registers were in use, which is allowed but slows the SSE code that follows.
bool reset_cpu_state();

/// That last part alone.
bool clear_upper_halves();

/// The whole without a verdict, for a state that no kernel under test has left.
void clear_cpu_state();

}  // namespace twiddle::bench
