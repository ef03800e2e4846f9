// Floating-point samples without a header, for software radios.
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <utility>

#include "bench/signals/files/encoder.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/raw_reader.h"

namespace twiddle::bench {
namespace {

class RawEncoder final : public Encoder {
 public:
  RawEncoder(Destination destination, const Signal& first)
      : destination_(std::move(destination)),
        type_(parse_raw_type(destination_.extension).value_or(RawType())) {
    if (first.complex && !type_.complex) {
      reject("cannot write {}: the result is complex; use .cf32", in_quotes(destination_.path));
    }
  }

  void write(const Signal& block) override {
    std::string bytes;
    for (std::size_t i = 0; i < block.frames(); ++i) {
      for (const std::vector<double>& channel : block.channels) {
        append(channel[i * block.width()], bytes);
        if (type_.complex) append(block.complex ? channel[2 * i + 1] : 0, bytes);
      }
      if (bytes.size() > 1 << 16) destination_.write(std::exchange(bytes, {}));
    }
    destination_.write(bytes);
  }

 private:
  void append(double value, std::string& bytes) const {
    const std::size_t size = type_.scalar.bytes;
    if (size == 4 && std::abs(value) > FLT_MAX)
      reject("cannot write {}: {} is too large for 32 bits", in_quotes(destination_.path), value);
    const std::uint64_t bits = size == 4 ? std::bit_cast<std::uint32_t>(static_cast<float>(value))
                                         : std::bit_cast<std::uint64_t>(value);
    for (std::size_t i = 0; i < size; ++i) {
      bytes += static_cast<char>(bits >> 8 * (type_.scalar.big_endian ? size - 1 - i : i));
    }
  }

  Destination destination_;
  RawType type_;
};

}  // namespace

bool is_raw_output_extension(const std::string& extension) {
  const std::optional<RawType> type = parse_raw_type(extension);
  return type && type->scalar.kind == 'f';
}

std::unique_ptr<Encoder> raw_encoder(const Destination& destination, const Signal& first) {
  return std::make_unique<RawEncoder>(destination, first);
}

}  // namespace twiddle::bench
