#include "bench/signals/files/standard_output.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>

#include "bench/support/files.h"

namespace twiddle::bench {

// It is never undone, since a plugin may print until the program ends.
void divert_prints() {
  std::fflush(stdout);
  data_output();
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

int data_output() {
  static const int descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  return descriptor;
}

void print_data(std::string_view text) {
  if (!write_all(data_output(), text)) throw_file_error("cannot write", "standard output");
}

}  // namespace twiddle::bench
