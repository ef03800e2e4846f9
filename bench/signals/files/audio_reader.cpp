#include "bench/signals/files/audio_reader.h"

#include <unistd.h>

#include <cmath>
#include <cstring>

#include "bench/signals/files/columns.h"
#include "bench/signals/files/errors.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

// libsndfile repairs a wrong length and says so only in its log, as "data : 9000 (should be 100)". Samples
// beyond a length that is too small appear there as a chunk that it does not know.
bool log_shows_wrong_length(SNDFILE* sound) {
  std::string log(1 << 14, '\0');
  sf_command(sound, SFC_GET_LOG_INFO, log.data(), static_cast<int>(log.size()));
  for (std::string_view rest = log.c_str(); !rest.empty();) {
    const std::string line = lower_case(strip(rest.substr(0, rest.find('\n'))));
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
    const auto says = [&](const char* words) { return line.find(words) != std::string::npos; };
    const bool of_samples = line.starts_with("data") || line.starts_with("ssnd") || line.starts_with("riff");
    if (of_samples && says("should be")) return true;
    if (says("unknown chunk marker") || says("truncated") || says("end-of-stream")) return true;
  }
  return false;
}

}  // namespace

// libsndfile gets a descriptor of its own, since some versions close it on failure whatever they are told.
AudioReader::AudioReader(InputFile file, const std::string& column)
    : file_(std::move(file)),
      sound_(sf_open_fd(dup(file_.descriptor()), SFM_READ, &info_, SF_TRUE), sf_close) {
  if (!sound_)
    reject("it is not text, a .npy array or readable audio (libsndfile: {})", sf_strerror(nullptr));
  using Names = std::vector<std::string>;
  columns_ = chosen_columns(column, info_.channels, info_.channels == 2 ? Names{"left", "right"} : Names{});
}

Signal AudioReader::read(std::size_t most_frames) {
  const std::size_t frame_limit = max_signal_scalars / columns_.size();
  const auto declared = static_cast<std::size_t>(info_.frames);
  if (info_.frames != SF_COUNT_MAX && std::min(declared, most_frames) > frame_limit) {
    reject("its header declares {} frames, above the limit of {} samples in memory", declared,
           max_signal_scalars);
  }

  Signal block{.rate = static_cast<double>(info_.samplerate), .audio_format = info_.format};
  block.channels.resize(columns_.size());
  const std::size_t step = (std::size_t{1} << 16) / info_.channels;
  std::vector<double> frames(step * info_.channels);
  while (!ended_ && block.frames() < most_frames) {
    const auto wanted = static_cast<sf_count_t>(std::min(step, most_frames - block.frames()));
    const sf_count_t got = sf_readf_double(sound_.get(), frames.data(), wanted);
    for (sf_count_t i = 0; i < got; ++i, ++position_) {
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        const double sample = frames[i * info_.channels + columns_[c]];
        if (!std::isfinite(sample)) {
          reject("sample {} of channel {} is not a finite number", position_ + 1, columns_[c] + 1);
        }
        block.channels[c].push_back(sample);
      }
    }
    if (block.frames() > frame_limit)
      reject("it is above the limit of {} samples in memory", max_signal_scalars);
    if (got < wanted) check_end(block);
  }
  if (!warned_ && block.warnings.empty() && log_shows_wrong_length(sound_.get())) {
    block.warnings.emplace_back("its header and its length disagree, so it may be truncated or damaged");
  }
  warned_ |= !block.warnings.empty();
  return block;
}

void AudioReader::check_end(Signal& block) {
  ended_ = true;
  if (position_ == 0) reject("it holds no samples");
  if (info_.frames != SF_COUNT_MAX && position_ < static_cast<std::size_t>(info_.frames)) {
    block.warnings.push_back(
        fmt::format("it is truncated or damaged: its header declares {} frames, and {} could be read",
                    info_.frames, position_));
  } else if (sf_error(sound_.get()) != SF_ERR_NO_ERROR) {
    block.warnings.push_back(
        fmt::format("it is damaged after {} frames: {}", position_, sf_strerror(sound_.get())));
  }
}

}  // namespace twiddle::bench
