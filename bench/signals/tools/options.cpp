#include "bench/signals/tools/options.h"

#include <algorithm>

#include "bench/signals/files/errors.h"
#include "bench/signals/files/generated.h"

namespace twiddle::bench {

void SignalOptions::add_to(Command& command) {
  command.option("--column", "NAME|NUMBER", &column, "Read only this column or channel; numbers start at 1");
  command.option("--decimal", "point|comma", &decimal, "The decimal mark of text, where it is ambiguous");
  command.option("--rate", "HZ", &rate, "The input's sample rate (default: the file's; 48000 if generated)");
  command.option("--samples", "N", &samples, "The length of a generated input (default: one second)");
  command.option("--seed", "N", &seed, "The seed of generated noise");
  command.option("--kernel", "NAME", &kernel, "The kernel that computes (default: the plugin's, or simd)");
  command.option("--plugin", "FILE", &plugins, "Load kernels from a shared library");
}

ReadOptions SignalOptions::for_input() const {
  if (rate && *rate <= 0) reject("--rate must be above 0");
  if (samples && *samples == 0) reject("--samples must be at least 1");
  if (samples && !names_generated_signal(input)) reject("--samples applies to generated inputs only");
  return {.column = column,
          .decimal = parse_decimal_mark(decimal),
          .rate = rate.value_or(0),
          .samples = samples.value_or(0),
          .seed = seed};
}

ReadOptions SignalOptions::for_operand(const std::string& source, const std::string& operand_column) const {
  if (input == "-" && source == "-") reject("standard input can be read only once");
  ReadOptions options = for_input();
  options.column = operand_column;
  options.seed = ~seed;  // Or generated noise would equal the input's.
  return options;
}

std::size_t word_index(const std::string& option, const std::string& value,
                       const std::vector<std::string>& words) {
  const auto found = std::find(words.begin(), words.end(), lower_case(value));
  if (found == words.end()) reject("{} takes one of {}, not {}", option, join(words, ", "), in_quotes(value));
  return found - words.begin();
}

}  // namespace twiddle::bench
