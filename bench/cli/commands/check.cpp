#include "bench/cli/commands/commands.h"
#include "bench/cli/commands/sweep_options.h"

namespace twiddle::bench {

void add_check_command(CommandLine& program) {
  Command& command = program.add("check", "Check kernels against a long-double oracle");
  define_sweep_command(command, Mode::check, R"(Examples:
  twiddle check fft:1..300+1
  twiddle check fft:1024 ifft:1024 --plugin mine.so --kernels mine
  twiddle check dct2:4096:f32 --input tone:440)");
}

}  // namespace twiddle::bench
