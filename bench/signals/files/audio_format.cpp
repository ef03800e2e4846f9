#include "bench/signals/files/audio_format.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>

#include "bench/signals/files/errors.h"

namespace twiddle::bench {
namespace {

struct AudioContainer {
  std::string_view extension;
  int type;
  int finest_encoding;
};

constexpr std::array<AudioContainer, 13> audio_containers = {{
    {"wav", SF_FORMAT_WAV, SF_FORMAT_FLOAT},
    {"w64", SF_FORMAT_W64, SF_FORMAT_FLOAT},
    {"rf64", SF_FORMAT_RF64, SF_FORMAT_FLOAT},
    {"aif", SF_FORMAT_AIFF, SF_FORMAT_FLOAT},
    {"aiff", SF_FORMAT_AIFF, SF_FORMAT_FLOAT},
    {"aifc", SF_FORMAT_AIFF, SF_FORMAT_FLOAT},
    {"au", SF_FORMAT_AU, SF_FORMAT_FLOAT},
    {"caf", SF_FORMAT_CAF, SF_FORMAT_FLOAT},
    {"flac", SF_FORMAT_FLAC, SF_FORMAT_PCM_24},
    {"ogg", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {"oga", SF_FORMAT_OGG, SF_FORMAT_VORBIS},
    {"opus", SF_FORMAT_OGG, SF_FORMAT_OPUS},
    {"mp3", SF_FORMAT_MPEG, SF_FORMAT_MPEG_LAYER_III},
}};

const AudioContainer* find_audio_container(std::string_view extension) {
  const auto* found =
      std::find_if(audio_containers.begin(), audio_containers.end(),
                   [&](const AudioContainer& container) { return container.extension == extension; });
  return found == audio_containers.end() ? nullptr : found;
}

std::string encoding_name(int encoding) {
  SF_FORMAT_INFO info{.format = encoding};
  return sf_command(nullptr, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name
                                                                           : "the input's encoding";
}

// Most wanted first. Containers differ in whether 8 bits are signed, and in how they pack integers.
std::vector<int> equivalent_encodings(int format) {
  const int own = format & SF_FORMAT_SUBMASK;
  switch (integer_bits(format)) {
    case 8:
      return {own, SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8};
    case 16:
      return {own, SF_FORMAT_PCM_16};
    case 24:
      return {own, SF_FORMAT_PCM_24};
    default:
      return {own};
  }
}

}  // namespace

bool is_audio_extension(const std::string& extension) { return find_audio_container(extension) != nullptr; }

SF_INFO audio_format_for(const Destination& destination, const Signal& signal) {
  const std::string path = in_quotes(destination.path);
  if (signal.complex)
    reject("cannot write {}: audio is real and the result is complex; use .npy or .csv", path);
  if (signal.rate == 0) reject("cannot write {}: audio needs a sample rate; give --rate", path);
  if (signal.rate != std::floor(signal.rate) || signal.rate > INT_MAX) {
    reject("cannot write {}: audio cannot have a rate of {} Hz", path, signal.rate);
  }
  const AudioContainer& container = *find_audio_container(destination.extension);
  const bool extensible =
      container.type == SF_FORMAT_WAV && (signal.audio_format & SF_FORMAT_TYPEMASK) == SF_FORMAT_WAVEX;
  SF_INFO info{.samplerate = static_cast<int>(signal.rate),
               .channels = static_cast<int>(signal.channels.size())};
  const auto can_hold = [&](int encoding) {
    info.format = (extensible ? SF_FORMAT_WAVEX : container.type) | encoding;
    return sf_format_check(&info) == SF_TRUE;
  };

  // A lossy container has no depth to keep, and libsndfile only reads MPEG inside others.
  const int encoding = signal.audio_format & SF_FORMAT_SUBMASK;
  const bool lossy = container.type == SF_FORMAT_OGG || container.type == SF_FORMAT_MPEG;
  const bool keep = encoding != 0 && !lossy && encoding != SF_FORMAT_MPEG_LAYER_III;
  const std::vector<int> wanted = equivalent_encodings(signal.audio_format);
  if (keep && std::any_of(wanted.begin(), wanted.end(), can_hold)) return info;
  if (!can_hold(container.finest_encoding)) {
    reject("cannot write {}: the format cannot hold {} channels at {} Hz", path, info.channels,
           info.samplerate);
  }
  if (keep) {
    print_diagnostic(fmt::format("{} cannot hold {}, and gets {}", path, encoding_name(encoding),
                                 encoding_name(container.finest_encoding)));
  }
  return info;
}

int integer_bits(int format) {
  switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
      return 8;
    case SF_FORMAT_PCM_16:
    case SF_FORMAT_ALAC_16:
      return 16;
    case SF_FORMAT_PCM_24:
    case SF_FORMAT_ALAC_24:
      return 24;
    case SF_FORMAT_PCM_32:
      return 32;
    default:
      return 0;
  }
}

bool is_floating_point(int format) {
  const int encoding = format & SF_FORMAT_SUBMASK;
  return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
}

bool is_limited_to_4_gib(int format) {
  const int type = format & SF_FORMAT_TYPEMASK;
  return type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX || type == SF_FORMAT_AIFF;
}

}  // namespace twiddle::bench
