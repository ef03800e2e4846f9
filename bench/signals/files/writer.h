// Writing signals, in the format that the file's extension names.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "bench/signals/files/encoder.h"
#include "bench/signals/files/signal.h"
#include "bench/support/files.h"

namespace twiddle::bench {

/// In lower case and without the dot. Empty if the file's name has none.
std::string file_extension(const std::string& path);

/// The file appears whole at finish(), or not at all. Failures are usage errors.
class SignalWriter {
 public:
  /// "", "-" and "/dev/stdout" are standard output, as text. A bad path or extension fails here, before any
  /// work is done.
  explicit SignalWriter(const std::string& path);

  bool to_standard_output() const { return !file_; }

  /// The first block sets the channels, rate and depth.
  void write(const Signal& block);

  /// Requires a block to have been written. Reports clipping and a change of depth on standard error.
  void finish();

 private:
  std::string path_;
  std::string extension_;
  std::optional<OutputFile> file_;
  std::unique_ptr<Encoder> encoder_;
};

}  // namespace twiddle::bench
