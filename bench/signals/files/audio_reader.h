// Audio files, through libsndfile, a block at a time.
#pragma once

#include <memory>
#include <string>

#include "bench/signals/files/frame_source.h"
#include "bench/signals/files/input_file.h"

namespace twiddle::bench {

/// Full scale is at 1. Memory follows the data, not the header. It is a usage error if the file is no audio,
/// even where libsndfile would take its first bytes for that.
std::unique_ptr<FrameSource> audio_source(InputFile file, const std::string& extension,
                                          const std::string& column);

}  // namespace twiddle::bench
