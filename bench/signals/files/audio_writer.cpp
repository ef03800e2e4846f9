#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cfloat>
#include <cmath>
#include <cstdint>

#include "bench/signals/files/audio_format.h"
#include "bench/signals/files/errors.h"
#include "bench/support/files.h"

namespace twiddle::bench {
namespace {

// libsndfile drops errors from the writes that it makes on closing, so it writes through this.
struct WatchedOutput {
  int descriptor;
  int error = 0;

  static WatchedOutput& of(void* self) { return *static_cast<WatchedOutput*>(self); }

  static SF_VIRTUAL_IO functions() {
    return {
        .get_filelen = [](void* self) -> sf_count_t {
          struct stat status {};
          return fstat(of(self).descriptor, &status) == 0 ? status.st_size : -1;
        },
        .seek = [](sf_count_t offset, int whence, void* self) -> sf_count_t {
          return lseek(of(self).descriptor, offset, whence);
        },
        .read = [](void* bytes, sf_count_t count, void* self) -> sf_count_t {
          return read(of(self).descriptor, bytes, count);
        },
        .write = [](const void* bytes, sf_count_t count, void* self) -> sf_count_t {
          if (write_all(of(self).descriptor, std::string_view(static_cast<const char*>(bytes), count)))
            return count;
          of(self).error = errno;
          return 0;
        },
        .tell = [](void* self) -> sf_count_t { return lseek(of(self).descriptor, 0, SEEK_CUR); },
    };
  }
};

class AudioEncoder final : public Encoder {
 public:
  AudioEncoder(const Destination& destination, const Signal& first)
      : path_(destination.path),
        output_{destination.descriptor},
        info_(audio_format_for(destination, first)) {
    if (lseek(output_.descriptor, 0, SEEK_CUR) < 0)
      reject("cannot write {}: audio needs a file, not a pipe", in_quotes(path_));
    SF_VIRTUAL_IO functions = WatchedOutput::functions();
    sound_.reset(sf_open_virtual(&functions, SFM_WRITE, &info_, &output_));
    check(sound_ != nullptr);
  }

  // In short runs, which the Vorbis encoder needs.
  void write(const Signal& block) override {
    constexpr std::size_t run = 4096;
    std::vector<double> samples;
    for (std::size_t first = 0; first < block.frames(); first += run) {
      samples.clear();
      for (std::size_t i = first; i < std::min(first + run, block.frames()); ++i) {
        for (const std::vector<double>& channel : block.channels) samples.push_back(channel[i]);
      }
      check(write_samples(samples) == static_cast<sf_count_t>(samples.size()));
    }
    if (is_limited_to_4_gib(info_.format) && lseek(output_.descriptor, 0, SEEK_CUR) > UINT32_MAX) {
      reject("cannot write {}: the format holds at most 4 GiB; use .w64 or .flac", in_quotes(path_));
    }
  }

  void finish() override {
    check(sf_close(sound_.release()) == 0);
    if (beyond_full_scale_ == 0) return;
    print_diagnostic(fmt::format("{} {} of {} samples; the peak is {:.2f} dB above full scale",
                                 is_floating_point(info_.format) ? "a player would clip" : "clipped",
                                 beyond_full_scale_, samples_, 20 * std::log10(peak_)));
  }

 private:
  void check(bool succeeded) const {
    errno = output_.error;
    if (output_.error != 0) throw_file_error("cannot write", path_);
    if (!succeeded) reject("cannot write {}: {}", in_quotes(path_), sf_strerror(sound_.get()));
  }

  // Integers are rounded here: libsndfile writes with another scale than it reads with, which would change
  // samples that no filter had touched.
  sf_count_t write_samples(std::vector<double>& samples) {
    const int bits = integer_bits(info_.format);
    const double levels = std::ldexp(1, bits - 1);
    const double highest = bits == 0 ? 1 : 1 - 1 / levels;
    for (double& sample : samples) {
      peak_ = std::max(peak_, std::abs(sample));
      if (bits != 0) sample = std::nearbyint(sample * levels) / levels;
      if (std::abs(sample) > 1 + FLT_EPSILON) ++beyond_full_scale_;
      if (!is_floating_point(info_.format)) sample = std::clamp(sample, -1.0, highest);
    }
    if ((info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_FLOAT && peak_ > FLT_MAX) {
      reject("cannot write {}: {} is too large for 32-bit audio", in_quotes(path_), peak_);
    }
    samples_ += samples.size();
    const auto count = static_cast<sf_count_t>(samples.size());
    if (bits == 0) return sf_write_double(sound_.get(), samples.data(), count);
    std::vector<int> integers(samples.size());
    std::transform(samples.begin(), samples.end(), integers.begin(),
                   [](double sample) { return static_cast<int>(sample * 0x1p31); });
    return sf_write_int(sound_.get(), integers.data(), count);
  }

  std::string path_;
  WatchedOutput output_;
  SF_INFO info_;
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound_{nullptr, sf_close};
  std::size_t samples_ = 0;
  std::size_t beyond_full_scale_ = 0;
  double peak_ = 0;
};

}  // namespace

std::unique_ptr<Encoder> audio_encoder(const Destination& destination, const Signal& first) {
  return std::make_unique<AudioEncoder>(destination, first);
}

}  // namespace twiddle::bench
