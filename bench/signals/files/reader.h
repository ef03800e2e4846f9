// Any source of read_signal, a block at a time.
#pragma once

#include <memory>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

class AudioReader;

/// Audio is streamed; other sources are loaded whole. Errors and warnings name the source.
class SignalReader {
 public:
  SignalReader(const std::string& source, const ReadOptions& options);
  ~SignalReader();

  /// The next frames: at least one the first time, fewer than asked for only at the end.
  Signal read(std::size_t most_frames);

 private:
  void open_file(const std::string& path, const ReadOptions& options);
  Signal next_loaded(std::size_t most_frames);

  std::string label_;
  double rate_;
  std::unique_ptr<AudioReader> audio_;
  Signal loaded_;
  std::size_t position_ = 0;
};

}  // namespace twiddle::bench
