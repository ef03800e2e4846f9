#include "bench/measure/worker.h"

#include "bench/cli/commands/commands.h"
#include "bench/measure/protocol.h"

namespace twiddle::bench {

void add_worker_command(CommandLine& program) {
  Command& command = program.add(worker_command, "Answer the queries of `compare` on standard input");
  command.hide();
  command.action([] {
    serve_standard_input();
    return ExitStatus::ok;
  });
}

}  // namespace twiddle::bench
