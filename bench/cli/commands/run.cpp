#include "bench/cli/commands/commands.h"
#include "bench/cli/commands/sweep_options.h"

namespace twiddle::bench {

void add_run_command(CommandLine& program) {
  Command& command = program.add("run", "Check kernels, then time and rank them (default: the quick suite)");
  define_sweep_command(command, Mode::run, R"(Examples:
  twiddle run fft:1024
  twiddle run fft:64..65536:f32 --kernels simd,fftw --out fft.json
  twiddle run conv:48000:taps=4..4096
  twiddle run rfft:1009 --nearby)");
}

}  // namespace twiddle::bench
