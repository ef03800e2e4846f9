// The output formats behind SignalWriter.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "bench/signals/files/signal.h"

namespace twiddle::bench {

/// Where an encoder writes.
struct Destination {
  int descriptor = -1;
  std::string path;
  std::string extension;
  bool is_standard_output = false;

  void write(std::string_view bytes) const;
};

class Encoder {
 public:
  virtual ~Encoder() = default;
  virtual void write(const Signal& block) = 0;
  virtual void finish() {}
};

bool is_text_extension(const std::string& extension);
bool is_audio_extension(const std::string& extension);
bool is_raw_output_extension(const std::string& extension);

/// `first` is the block that will be written first.
std::unique_ptr<Encoder> text_encoder(const Destination& destination, const Signal& first);
std::unique_ptr<Encoder> npy_encoder(const Destination& destination, const Signal& first);
std::unique_ptr<Encoder> raw_encoder(const Destination& destination, const Signal& first);
std::unique_ptr<Encoder> audio_encoder(const Destination& destination, const Signal& first);

}  // namespace twiddle::bench
