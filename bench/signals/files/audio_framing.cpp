#include "bench/signals/files/audio_framing.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "bench/signals/files/binary_number.h"

namespace twiddle::bench {
namespace {

// 0 if the header is none, or is of the free format, which gives no length.
std::size_t mpeg_frame_bytes(std::uint64_t header) {
  using Kilobits = std::array<std::size_t, 16>;
  constexpr std::array<Kilobits, 5> kilobits = {{
      {0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},  // MPEG 1, layers I to III.
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
      {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
      {0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},  // MPEG 2, layer I and the others.
      {0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
  }};
  const std::size_t version = header >> 19 & 3;  // 3 for MPEG 1, 2 for MPEG 2, 0 for MPEG 2.5.
  const std::size_t layer = 4 - (header >> 17 & 3);
  const std::size_t rate_index = header >> 10 & 3;
  if (header >> 21 != 0x7ff || version == 1 || layer == 4 || rate_index == 3) return 0;
  const std::size_t bits = 1000 * kilobits[version == 3 ? layer - 1 : layer == 1 ? 3 : 4][header >> 12 & 15];
  const std::size_t rate =
      std::array<std::size_t, 3>{44100, 48000, 32000}[rate_index] / (version == 0 ? 4 : 4 - version);
  const std::size_t padding = header >> 9 & 1;
  if (bits == 0) return 0;
  if (layer == 1) return (12 * bits / rate + padding) * 4;
  return (layer == 3 && version != 3 ? 72 : 144) * bits / rate + padding;
}

}  // namespace

bool starts_with_mpeg_sync(std::string_view head) {
  return head.size() >= 2 && load_bits(head.substr(0, 2), true) >> 5 == 0x7ff;
}

bool has_chain_of_mpeg_frames(const InputFile& file) {
  constexpr int frames_checked = 5;
  constexpr std::uint64_t version_layer_and_rate = 0x1e0c00;
  const std::uint64_t first = load_bits(file.head(4), true);
  std::size_t position = 0;
  for (int frame = 0; frame < frames_checked; ++frame) {
    const std::string bytes = file.bytes(position, 4);
    if (frame > 1 && (bytes.size() < 4 || bytes.starts_with("TAG"))) return true;
    const std::uint64_t header = load_bits(bytes, true);
    const std::size_t length = mpeg_frame_bytes(header);
    if (length == 0 || ((header ^ first) & version_layer_and_rate) != 0) return false;
    position += length;
  }
  return true;
}

std::optional<std::size_t> undeclared_mpeg_length(const InputFile& file) {
  std::size_t start = 0;
  for (std::string tag = file.head(10); tag.size() == 10 && tag.starts_with("ID3");
       tag = file.bytes(start, 10)) {
    std::size_t length = 0;
    for (std::size_t i = 6; i < 10; ++i) length = length << 7 | (tag[i] & 0x7f);
    start += 10 + length;
  }
  start += std::min(file.bytes(start, 4096).find_first_not_of('\0'), std::size_t{4096});
  const std::string first = file.bytes(start, 48);
  if (first.find("Xing") != std::string::npos || first.find("Info") != std::string::npos) return std::nullopt;

  std::size_t samples = 0;
  std::size_t position = start;
  while (true) {
    const std::uint64_t header = load_bits(file.bytes(position, 4), true);
    const std::size_t length = mpeg_frame_bytes(header);
    if (length == 0) break;
    const std::size_t layer = 4 - (header >> 17 & 3);
    samples += layer == 1 ? 384 : layer == 3 && (header >> 19 & 3) != 3 ? 576 : 1152;
    position += length;
  }
  if (samples == 0) return std::nullopt;
  return static_cast<std::size_t>(static_cast<double>(samples) * static_cast<double>(file.size() - start) /
                                  static_cast<double>(position - start));
}

bool has_last_ogg_page(const InputFile& file) {
  constexpr std::size_t header_bytes = 27, longest_page = header_bytes + 255 + 255 * 255, end_of_stream = 4;
  const std::string tail = file.bytes(file.size() - std::min(file.size(), longest_page), longest_page);
  const auto byte = [&](std::size_t i) -> std::size_t {
    return i < tail.size() ? static_cast<unsigned char>(tail[i]) : 0;
  };
  for (std::size_t page = tail.find("OggS"); page != std::string::npos; page = tail.find("OggS", page + 1)) {
    const std::size_t segments = byte(page + header_bytes - 1);
    std::size_t end = page + header_bytes + segments;
    for (std::size_t i = 0; i < segments; ++i) end += byte(page + header_bytes + i);
    if ((byte(page + 5) & end_of_stream) != 0 && end <= tail.size()) return true;
  }
  return false;
}

}  // namespace twiddle::bench
