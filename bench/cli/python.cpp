#include "bench/cli/python.h"

#include <unistd.h>

#include "bench/support/child_process.h"
#include "bench/support/locations.h"

namespace twiddle::bench {
namespace {

// launch.py ends with this status, having done nothing, if its Python lacks a module or is too old.
constexpr int unsuitable_python = 77;
// The status of a version manager's shim that has no Python behind it.
constexpr int missing_python = 127;

}  // namespace

ExitStatus run_python_module(const std::string& module, const std::vector<std::string>& arguments) {
  const std::string launcher = scripts_folder() + "/twiddle_report/launch.py";
  if (access(launcher.c_str(), R_OK) != 0) throw UsageError("cannot read the report scripts: " + launcher);

  std::string tried;
  for (const std::string& python : python_candidates(Venv::never)) {
    std::vector<std::string> command = {python, "-B", launcher, module};
    command.insert(command.end(), arguments.begin(), arguments.end());
    const Termination end = run_process(command);
    if (end.signal != 0) throw UsageError("drawing ended with " + end.describe());
    if (end.exit_code != unsuitable_python && end.exit_code != missing_python) {
      return end.succeeded() ? ExitStatus::ok : ExitStatus::usage;
    }
    tried += (tried.empty() ? "tried " : ", ") + python;
  }
  throw UsageError("drawing needs Python 3.10 or later with Matplotlib 3.6 or later, NumPy and Jinja2 (" +
                   (tried.empty() ? "found no python3" : tried) +
                   "). On Debian: apt install python3-matplotlib python3-numpy python3-jinja2. "
                   "TWIDDLE_PYTHON names a Python to use");
}

}  // namespace twiddle::bench
