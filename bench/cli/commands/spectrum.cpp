#include <algorithm>
#include <bit>

#include "bench/cli/commands/commands.h"
#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/writer.h"
#include "bench/signals/tools/options.h"
#include "bench/signals/tools/spectrum_output.h"

namespace twiddle::bench {
namespace {

struct SpectrumOptions : SignalOptions {
  std::uint64_t peaks = 10;
  std::optional<std::uint64_t> points;
  std::string window = "none";
  bool taps = false;
};

constexpr const char* spectrum_examples = R"(Examples:
  twiddle spectrum speech.wav --out spectrum.png
  twiddle spectrum tone:440+tone:1000:0.5+noise:0.1 --peaks 2
  twiddle spectrum --taps lowpass.txt --rate 48000 --out response.csv)";

bool may_be_taps(const SpectrumOptions& options, std::size_t frames) { return options.taps || frames < 1024; }

// The response of taps matters between the bins too.
std::size_t spectrum_points(const SpectrumOptions& options, std::size_t frames) {
  if (options.points) {
    if (*options.points < frames)
      reject("--points {} is less than the {} samples of the input", *options.points, frames);
    return *options.points;
  }
  if (options.taps) return std::max<std::size_t>(4096, std::bit_ceil(8 * frames));
  return may_be_taps(options, frames) ? 4096 : frames;
}

SpectrumResult analyse_spectrum(const SpectrumOptions& options) {
  const auto window = static_cast<Window>(word_index("--window", options.window, {"none", "hann"}));
  if (options.taps && window != Window::none) reject("a window would change the response of --taps");
  if (options.peaks == 0) reject("--peaks must be at least 1");
  const KernelChoice choice(options.kernel, options.plugins);
  const Signal signal = read_signal(options.input, options.for_input());
  print_warnings(signal);
  warn_if_transposed(signal);

  SpectrumResult result{.source = source_label(options.input),
                        .channel_names = signal.names,
                        .in_hertz = signal.rate != 0,
                        .is_response = options.taps,
                        .recorded_frames = may_be_taps(options, signal.frames()) ? 0 : signal.frames()};
  result.channel_names.resize(signal.channels.size());
  for (std::size_t c = 0; c < signal.channels.size(); ++c) {
    if (result.channel_names[c].empty()) result.channel_names[c] = fmt::format("channel{}", c + 1);
  }
  const std::size_t points = spectrum_points(options, signal.frames());
  if (options.taps || !options.out.empty()) result.spectrum = power_spectrum(choice, signal, points, window);
  result.peaks = options.taps ? highest_gains(result.spectrum, options.peaks)
                              : strongest_tones(choice, signal, options.peaks);
  return result;
}

ExitStatus run_spectrum(const SpectrumOptions& options) {
  const std::string extension = file_extension(options.out);
  std::optional<OutputFile> plot;
  std::optional<SignalWriter> table;
  if (is_plot_extension(extension)) {
    plot.emplace(options.out);
  } else if (!is_text_extension(extension) && extension != "npy") {
    reject("cannot tell the format of {}: end its name in .csv, .tsv, .txt, .npy, .svg, .png or .pdf",
           in_quotes(options.out));
  } else if (!options.out.empty()) {
    table.emplace(options.out);
  }

  const SpectrumResult result = analyse_spectrum(options);
  if (table) {
    table->write(spectrum_table(result));
    table->finish();
  }
  if (!table || !table->to_standard_output()) std::fputs(peak_listing(result).c_str(), stdout);
  return plot ? plot_spectrum(result, extension, *plot) : ExitStatus::ok;
}

}  // namespace

void add_spectrum_command(CommandLine& program) {
  const auto options = std::make_shared<SpectrumOptions>();
  Command& command =
      program.add("spectrum", "Find a recording's strongest frequencies, or a filter's response");
  command.option("INPUT", "", &options->input, input_help).required();
  command.option("-o,--out", "FILE", &options->out,
                 "The power spectrum, as a table (.csv, .npy, -) or a plot (.svg, .png, .pdf)");
  command.option("--peaks", "N", &options->peaks,
                 "How many frequencies to list for each channel (default: 10)");
  command.flag("--taps", &options->taps, "The input is a filter's taps: list its highest gains");
  command.option("--window", "none|hann", &options->window,
                 "The window of the power spectrum (default: none)");
  command.option("--points", "N", &options->points,
                 "Pad the power spectrum's input with zeros to this length");
  options->add_to(command);
  command.footer(spectrum_examples);
  command.action([options] { return run_spectrum(*options); });
}

}  // namespace twiddle::bench
