#include "bench/signals/files/audio_reader.h"

#include <sndfile.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bench/signals/files/audio_framing.h"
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
    if (says("unknown chunk marker") || says("truncated")) return true;
  }
  return false;
}

[[noreturn]] void reject_as_no_audio(std::string_view cause) {
  reject("it is not text, a .npy array or readable audio ({}); if it is raw samples, --raw gives their type",
         cause);
}

// Without a Xing header, libsndfile stops at a length that mpg123 has guessed from the first frame and the
// file's size. So the file is made to seem larger, by more than bit rates can differ.
SF_VIRTUAL_IO functions_that_overstate_the_size() {
  static constexpr auto descriptor = [](void* file) { return static_cast<InputFile*>(file)->descriptor(); };
  return {
      .get_filelen =
          [](void* file) { return static_cast<sf_count_t>(static_cast<InputFile*>(file)->size()); },
      .seek = [](sf_count_t offset, int whence, void* file) -> sf_count_t {
        const off_t position = lseek(descriptor(file), offset, whence);
        return whence == SEEK_END && offset == 0 ? 64 * position : position;
      },
      .read = [](void* bytes, sf_count_t count, void* file) -> sf_count_t {
        return std::max<sf_count_t>(read(descriptor(file), bytes, count), 0);
      },
      .write = [](const void*, sf_count_t, void*) -> sf_count_t { return 0; },
      .tell = [](void* file) -> sf_count_t { return lseek(descriptor(file), 0, SEEK_CUR); },
  };
}

class AudioReader final : public FrameSource {
 public:
  AudioReader(InputFile file, const std::string& extension, const std::string& column);

  Signal read(std::size_t most_frames) override;

  std::size_t expected_frames() const override { return expected_frames_; }
  std::size_t frame_scalars() const override { return columns_.size(); }

 private:
  int container() const { return info_.format & SF_FORMAT_TYPEMASK; }
  void check_end(Signal& block);

  InputFile file_;
  SF_INFO info_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
  std::vector<std::size_t> columns_;
  std::size_t expected_frames_ = 0;
  std::size_t position_ = 0;
  bool is_cut_ogg_ = false;
  bool ended_ = false;
  bool warned_ = false;
};

AudioReader::AudioReader(InputFile file, const std::string& extension, const std::string& column)
    : file_(std::move(file)) {
  const std::string head = file_.head(4);
  const bool has_sync = starts_with_mpeg_sync(head);
  if (has_sync && !has_chain_of_mpeg_frames(file_) && extension != "mp3")
    reject_as_no_audio("it only begins like MP3");
  if (const auto length = undeclared_mpeg_length(file_)) {
    SF_VIRTUAL_IO functions = functions_that_overstate_the_size();
    sound_.reset(sf_open_virtual(&functions, SFM_READ, &info_, &file_));
    info_.frames = SF_COUNT_MAX;
    expected_frames_ = *length;
  } else {
    // libsndfile gets a descriptor of its own, since some versions close it on failure whatever they are
    // told.
    sound_.reset(sf_open_fd(dup(file_.descriptor()), SFM_READ, &info_, SF_TRUE));
    // Only a damaged Ogg stream has no length, and it has about a byte for a frame.
    expected_frames_ = info_.frames == SF_COUNT_MAX ? file_.size() : static_cast<std::size_t>(info_.frames);
  }
  if (!sound_) reject_as_no_audio(fmt::format("libsndfile: {}", strip(sf_strerror(nullptr), ". ")));
  if (container() == SF_FORMAT_MPC2K && extension != "snd" && extension != "mpc") {
    reject_as_no_audio("two bytes are all that make it an MPC 2000 sample");
  }
  is_cut_ogg_ = container() == SF_FORMAT_OGG && !has_last_ogg_page(file_);
  columns_ = chosen_channels(column, info_.channels);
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
  if (!warned_ && block.warnings.empty() &&
      (container() == SF_FORMAT_OGG ? is_cut_ogg_ : log_shows_wrong_length(sound_.get()))) {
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

}  // namespace

std::unique_ptr<FrameSource> audio_source(InputFile file, const std::string& extension,
                                          const std::string& column) {
  return std::make_unique<AudioReader>(std::move(file), extension, column);
}

}  // namespace twiddle::bench
