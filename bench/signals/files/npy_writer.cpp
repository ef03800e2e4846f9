// Version 1 of NumPy's format: one dimension for one channel, else frames by channels, after any axis.
#include <fmt/ranges.h>
#include <unistd.h>

#include <bit>

#include "bench/signals/files/encoder.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/npy_reader.h"
#include "bench/signals/files/sample_axis.h"
#include "bench/support/files.h"

namespace twiddle::bench {
namespace {

class NpyEncoder final : public Encoder {
 public:
  NpyEncoder(Destination destination, const Signal& first)
      : destination_(std::move(destination)),
        type_(fmt::format("{}{}{}", std::endian::native == std::endian::little ? '<' : '>',
                          first.complex ? 'c' : 'f', first.width() * (first.single_precision ? 4 : 8))),
        shape_(first.shape),
        axis_(first.axis),
        channels_(first.channels.size() + (axis_ ? 1 : 0)),
        declared_frames_(first.frames()) {
    write_header(declared_frames_);
  }

  void write(const Signal& block) override {
    if (block.single_precision) {
      write_as<float>(block);
    } else {
      write_as<double>(block);
    }
    frames_ += block.frames();
  }

  void finish() override {
    if (frames_ == declared_frames_) return;
    if (lseek(destination_.descriptor, 0, SEEK_SET) != 0) throw_file_error("cannot write", destination_.path);
    write_header(frames_);
  }

 private:
  // Of a fixed length, so that it can be written again once a stream's length is known.
  void write_header(std::size_t frames) const {
    const std::string shape = shape_.size() > 1 ? fmt::format("{}", fmt::join(shape_, ", "))
                              : channels_ == 1  ? fmt::format("{},", frames)
                                                : fmt::format("{}, {}", frames, channels_);
    std::string dictionary =
        fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}", type_, shape);
    const std::size_t dictionary_bytes = shape_.size() > 2 ? 246 : 118;
    dictionary.resize(dictionary_bytes - 1, ' ');
    destination_.write(std::string(npy_magic) + std::string{1, 0, static_cast<char>(dictionary_bytes), 0} +
                       dictionary + '\n');
  }

  template <class T>
  void write_as(const Signal& block) const {
    std::vector<T> values;
    for (std::size_t i = 0; i < block.frames(); ++i) {
      if (axis_) {
        values.push_back(static_cast<T>(axis_->at(frames_ + i) - (axis_->origin ? axis_->start : 0)));
        if (block.complex) values.push_back(0);
      }
      for (const std::vector<double>& channel : block.channels) {
        for (std::size_t part = 0; part < block.width(); ++part) {
          values.push_back(static_cast<T>(channel[i * block.width() + part]));
        }
      }
      if (values.size() < 1 << 14 && i + 1 < block.frames()) continue;
      destination_.write({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
      values.clear();
    }
  }

  Destination destination_;
  std::string type_;
  std::vector<std::size_t> shape_;
  std::shared_ptr<const SampleAxis> axis_;
  std::size_t channels_;
  std::size_t declared_frames_;
  std::size_t frames_ = 0;
};

}  // namespace

std::unique_ptr<Encoder> npy_encoder(const Destination& destination, const Signal& first) {
  return std::make_unique<NpyEncoder>(destination, first);
}

}  // namespace twiddle::bench
