// Lines from a pipe or socket, with a time limit.
#pragma once

#include <limits>
#include <string>

namespace twiddle::bench {

class LineReader {
 public:
  enum class Read { line, closed, timed_out };
  static constexpr double forever = std::numeric_limits<double>::infinity();

  /// The descriptor stays the caller's.
  explicit LineReader(int descriptor) : descriptor_(descriptor) {}

  /// Leaves out the line's end, which the last line may lack.
  Read read(std::string& line, double timeout_seconds);

 private:
  int descriptor_;
  std::string unread_;
};

}  // namespace twiddle::bench
