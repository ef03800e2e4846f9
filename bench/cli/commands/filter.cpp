#include <cmath>

#include "bench/cli/commands/commands.h"
#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/writer.h"
#include "bench/signals/tools/compression.h"
#include "bench/signals/tools/fir.h"
#include "bench/signals/tools/fourier.h"
#include "bench/signals/tools/options.h"

namespace twiddle::bench {
namespace {

struct FilterOptions : SignalOptions {
  std::optional<double> lowpass, highpass, resample, keep;
  std::optional<std::uint64_t> quantize, block;
  std::string taps, taps_column, mode, transform;

  bool needs_rate() const { return lowpass || highpass || resample; }
  bool compresses() const { return keep || quantize; }
};

constexpr const char* filter_examples =
    R"(Filters combine, in this order: taps, band, resampling, compression.

Examples:
  twiddle filter speech.wav --lowpass 1000 --out muffled.wav
  twiddle filter concert.flac --taps room.wav --mode full --out reverberant.flac
  twiddle filter speech.wav --keep 0.05 --transform mdct --out compressed.wav
  twiddle filter speech.wav --resample 16000 --out speech-16k.wav)";

void check_filter_options(const FilterOptions& o) {
  if (o.taps.empty() && !o.needs_rate() && !o.compresses()) {
    reject("give a filter: --lowpass, --highpass, --taps, --keep, --quantize or --resample");
  }
  if (o.taps.empty() && !(o.mode.empty() && o.taps_column.empty()))
    reject("--mode and --taps-column need --taps");
  if (!o.compresses() && (o.block || !o.transform.empty()))
    reject("--transform and --block need --keep or --quantize");
  if (o.keep && (*o.keep <= 0 || *o.keep > 1))
    reject("--keep takes a fraction above 0 and up to 1, such as 0.1");
  if (o.quantize && (*o.quantize < 2 || *o.quantize > 32)) reject("--quantize takes 2 to 32 bits");
  constexpr std::size_t longest_block = 1 << 24;
  if (o.block && (*o.block < 1 || *o.block > longest_block))
    reject("--block takes 1 to {} samples", longest_block);
  if (o.resample && *o.resample <= 0) reject("--resample takes a rate above 0");
}

Compression compression_of(const FilterOptions& o) {
  Compression compression{.block = o.block.value_or(0), .keep = o.keep};
  if (o.quantize) compression.bits = static_cast<int>(*o.quantize);
  if (!o.transform.empty()) {
    compression.transform =
        static_cast<CodingTransform>(word_index("--transform", o.transform, {"dft", "dct", "mdct"}));
  }
  return compression;
}

std::string describe_compression(const CompressionOutcome& outcome) {
  const double snr = 10 * std::log10(outcome.signal_energy / outcome.noise_energy);
  return fmt::format("signal-to-noise ratio {}, with {} of {} coefficients not zero\n",
                     outcome.noise_energy == 0 ? "infinite" : fmt::format("{:.2f} dB", snr), outcome.nonzero,
                     outcome.coefficients);
}

// Returns what there is to say about the result.
std::string filter_whole(const KernelChoice& choice, const FilterOptions& o, const Compression& compression,
                         Signal& signal) {
  if (o.needs_rate() && signal.rate == 0) reject("{} has no sample rate; give --rate", source_label(o.input));
  std::string summary;
  on_real_parts(signal, [&](Signal& real) {
    if (o.lowpass || o.highpass) keep_band(choice, real, o.highpass, o.lowpass);
    if (o.resample) resample(choice, real, *o.resample);
    if (o.compresses()) summary = describe_compression(compress(choice, real, compression));
  });
  return summary;
}

ExitStatus run_filter(const FilterOptions& o) {
  check_filter_options(o);
  const Compression compression = compression_of(o);
  const auto mode =
      static_cast<FirMode>(o.mode.empty() ? 0 : word_index("--mode", o.mode, {"causal", "same", "full"}));
  const KernelChoice choice(o.kernel, o.plugins);
  SignalWriter writer(o.out);
  const bool streamed = !o.needs_rate() && !o.compresses();

  Signal whole;
  if (o.taps.empty()) {
    whole = read_signal(o.input, o.for_input());
    print_warnings(whole);
    warn_if_transposed(whole);
  } else {
    Signal taps = read_signal(o.taps, o.for_operand(o.taps, o.taps_column));
    print_warnings(taps);
    SignalReader input(o.input, o.for_input());
    stream_through_taps(choice, input, std::move(taps), mode, [&](const Signal& block) {
      streamed ? writer.write(block) : append_frames(whole, block);
    });
  }
  std::string summary;
  if (!streamed) {
    summary = filter_whole(choice, o, compression, whole);
    writer.write(whole);
  }
  writer.finish();
  std::fputs(summary.c_str(), writer.to_standard_output() ? stderr : stdout);
  return ExitStatus::ok;
}

}  // namespace

void add_filter_command(CommandLine& program) {
  const auto o = std::make_shared<FilterOptions>();
  Command& command = program.add("filter", "Filter, compress or resample a recording");
  command.option("INPUT", "", &o->input, input_help).required();
  command.option("-o,--out", "FILE", &o->out, out_help);
  command.option("--lowpass", "HZ", &o->lowpass, "Zero the DFT bins above this frequency");
  command.option("--highpass", "HZ", &o->highpass, "Zero the DFT bins at or below this frequency");
  command.option("--taps", "FILE", &o->taps, "Convolve with these taps, a block at a time");
  command.option("--taps-column", "NAME|NUMBER", &o->taps_column, "As --column, for the taps");
  command.option("--mode", "causal|same|full", &o->mode,
                 "The start (default), middle or all of that convolution");
  command.option("--resample", "RATE", &o->resample, "Change the sample rate by trigonometric interpolation");
  command.option("--keep", "FRACTION", &o->keep, "Keep only this fraction of the coefficients, the largest");
  command.option("--quantize", "BITS", &o->quantize, "Round the coefficients to this many bits");
  command.option("--transform", "dft|dct|mdct", &o->transform, "Whose coefficients those are (default: dct)");
  command.option("--block", "N", &o->block, "Its block length (default: the whole signal; 1024 for mdct)");
  o->add_to(command);
  command.footer(filter_examples);
  command.action([o] { return run_filter(*o); });
}

}  // namespace twiddle::bench
