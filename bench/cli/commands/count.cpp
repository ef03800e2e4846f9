#include "bench/cli/commands/commands.h"
#include "bench/cli/commands/sweep_options.h"

namespace twiddle::bench {

void add_count_command(CommandLine& program) {
  Command& command = program.add("count", "Count real additions and multiplications");
  define_sweep_command(command, Mode::count, R"(Examples:
  twiddle count fft:1024
  twiddle count rfft:8..4096 --kernels real-split-radix,fftw)");
}

}  // namespace twiddle::bench
