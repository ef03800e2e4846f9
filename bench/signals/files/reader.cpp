#include "bench/signals/files/reader.h"

#include <algorithm>

#include "bench/signals/files/audio_reader.h"
#include "bench/signals/files/columns.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/generated.h"
#include "bench/signals/files/npy_reader.h"
#include "bench/signals/files/text_reader.h"
#include "bench/support/text_encoding.h"

namespace twiddle::bench {
namespace {

Signal generated_signal(const std::string& source, const ReadOptions& options) {
  chosen_columns(options.column, 1);
  Signal made{.rate = options.rate != 0 ? options.rate : default_generated_rate};
  const double samples =
      options.samples != 0 ? static_cast<double>(options.samples) : std::max(made.rate, 1.0);
  if (samples > max_signal_scalars)
    reject("{} samples are above the limit of {}", samples, max_signal_scalars);
  made.channels.push_back(generate(source, static_cast<std::size_t>(samples), made.rate, options.seed));
  return made;
}

template <class Step>
auto naming_source(const std::string& label, const Step& step) {
  try {
    return step();
  } catch (const UsageError& error) {
    reject("{}: {}", label, error.what());
  }
}

}  // namespace

SignalReader::SignalReader(const std::string& source, const ReadOptions& options)
    : label_(source_label(source)), rate_(options.rate) {
  naming_source(label_, [&] {
    if (names_generated_signal(source)) {
      loaded_ = generated_signal(source, options);
    } else {
      open_file(source, options);
    }
  });
}

SignalReader::~SignalReader() = default;

void SignalReader::open_file(const std::string& path, const ReadOptions& options) {
  InputFile file(path);
  if (file.size() == 0) reject("it is empty");
  const std::string head = file.head(4096);
  if (head.starts_with(npy_magic)) {
    loaded_ = parse_npy([&](std::size_t count) { return file.head(count); }, file.size(), options.column);
  } else if (head.starts_with("PK\x03\x04") || head.starts_with("\x1F\x8B")) {
    reject("it is an archive, such as .npz, .xlsx or .gz; unpack it, or save the data as .npy or CSV");
  } else if (!looks_like_text(head)) {
    audio_ = std::make_unique<AudioReader>(std::move(file), options.column);
  } else if (file.size() > max_text_bytes) {
    reject("its {} bytes are above the limit of {} GiB for text", file.size(), max_text_bytes >> 30);
  } else {
    loaded_ = parse_text(file.head(file.size()), options);
  }
}

Signal SignalReader::next_loaded(std::size_t most_frames) {
  Signal block{.complex = loaded_.complex, .names = loaded_.names, .rate = loaded_.rate};
  block.warnings.swap(loaded_.warnings);
  const std::size_t count = std::min(most_frames, loaded_.frames() - position_);
  const bool whole = count == loaded_.frames();
  for (std::vector<double>& channel : loaded_.channels) {
    const double* first = channel.data() + position_ * block.width();
    block.channels.push_back(whole ? std::move(channel) : std::vector(first, first + count * block.width()));
  }
  if (!whole) position_ += count;
  return block;
}

Signal SignalReader::read(std::size_t most_frames) {
  Signal block =
      naming_source(label_, [&] { return audio_ ? audio_->read(most_frames) : next_loaded(most_frames); });
  if (rate_ != 0) block.rate = rate_;
  for (std::string& warning : block.warnings) warning.insert(0, label_ + ": ");
  return block;
}

void print_warnings(const Signal& signal) {
  for (const std::string& warning : signal.warnings) print_diagnostic(warning);
}

DecimalMark parse_decimal_mark(const std::string& text) {
  if (text.empty()) return DecimalMark::detect;
  if (text == "point" || text == ".") return DecimalMark::point;
  if (text == "comma" || text == ",") return DecimalMark::comma;
  reject("--decimal takes point or comma, not {}", in_quotes(text));
}

Signal read_signal(const std::string& source, const ReadOptions& options) {
  return SignalReader(source, options).read(all_frames);
}

}  // namespace twiddle::bench
