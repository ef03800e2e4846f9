#include "bench/support/line_reader.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>

#include "bench/support/clock.h"

namespace twiddle::bench {

LineReader::Read LineReader::read(std::string& line, double timeout_seconds) {
  const double deadline = monotonic_seconds() + timeout_seconds;
  std::size_t end = 0;
  while ((end = unread_.find('\n')) == std::string::npos) {
    const double left = std::clamp(deadline - monotonic_seconds(), 0.0, 3600.0);
    pollfd readable{.fd = descriptor_, .events = POLLIN};
    if (poll(&readable, 1, static_cast<int>(std::ceil(left * 1e3))) > 0) {
      std::array<char, 16384> block;
      const ssize_t length = ::read(descriptor_, block.data(), block.size());
      if (length > 0) {
        unread_.append(block.data(), static_cast<std::size_t>(length));
      } else if (length == 0 || errno != EINTR) {
        if (unread_.empty()) return Read::closed;
        unread_ += '\n';
      }
    }
    if (left == 0 && unread_.find('\n') == std::string::npos) return Read::timed_out;
  }
  line = unread_.substr(0, end);
  unread_.erase(0, end + 1);
  return Read::line;
}

}  // namespace twiddle::bench
