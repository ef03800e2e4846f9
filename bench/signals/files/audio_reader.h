// Audio files, through libsndfile, a block at a time.
#pragma once

#include <sndfile.h>

#include <memory>

#include "bench/signals/files/input_file.h"
#include "bench/signals/files/signal.h"

namespace twiddle::bench {

class AudioReader {
 public:
  AudioReader(InputFile file, const std::string& column);

  /// The next frames, with full scale at 1; none at the end. Memory follows the data, not the header.
  Signal read(std::size_t most_frames);

 private:
  void check_end(Signal& block);

  InputFile file_;
  SF_INFO info_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_;
  std::vector<std::size_t> columns_;
  std::size_t position_ = 0;
  bool ended_ = false;
  bool warned_ = false;
};

}  // namespace twiddle::bench
