// The options that apply, filter and spectrum share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/cli/command_line.h"
#include "bench/cli/commands/read_arguments.h"
#include "bench/signals/tools/kernel_choice.h"
#include "bench/signals/tools/recursion.h"

namespace twiddle::bench {

struct SignalOptions {
  std::string input;
  std::string out;
  ReadArguments reading;
  std::optional<std::uint64_t> samples;
  std::uint64_t seed = ReadOptions().seed;
  std::string kernel;
  std::vector<std::string> plugins;

  /// Adds all but `input` and `out`, whose meaning is the command's.
  void add_to(Command& command);

  /// Throws UsageError for a value that is out of range.
  ReadOptions for_input() const;
  /// For a second source, such as taps, of which `operand_column` picks a column or a variable.
  ReadOptions for_operand(const std::string& source, const std::string& operand_column) const;
  /// Reads such a source, and prints its warnings.
  Signal read_operand(const std::string& source, const std::string& operand_column) const;

  /// Loads the kernels. Call it once the outputs are open: from then on, prints go to standard error.
  KernelChoice load_kernels() const;
};

inline constexpr const char* input_help =
    "Audio, text, .npy, .mat, raw samples, - for standard input, or a name such as tone:440";
inline constexpr const char* out_help = "Text, .csv, .npy or audio, by extension (default: standard output)";

/// Warns if the filter is not stable.
Recursion recursion_of(const Signal& denominator);

/// The position of an option's value among the words that it may be. Throws UsageError if it is none.
std::size_t word_index(const std::string& option, const std::string& value,
                       const std::vector<std::string>& words);

}  // namespace twiddle::bench
