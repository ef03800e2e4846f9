#include "bench/signals/tools/apply.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/tools/computation.h"

namespace twiddle::bench {
namespace {

// The size at which a problem takes that many values in a row.
std::size_t size_for_values(Kind kind, std::size_t values) {
  if (kind == Kind::irfft && values == 1) reject("irfft of one value needs its size, as in irfft:1");
  if (kind == Kind::irfft) return 2 * (values - 1);
  if (kind != Kind::mdct) return values;
  if (values % 2 != 0) reject("mdct takes an even number of samples, not {}", values);
  return values / 2;
}

void match_type(Signal& signal, const Problem& problem, std::string_view role) {
  if (has_complex_input(problem)) make_complex(signal);
  if (signal.complex && !has_complex_input(problem)) {
    reject("{} takes real values, and the {} is complex", name(problem.kind), role);
  }
}

void require_frames(const Signal& signal, std::size_t frames, const Problem& problem, std::string_view role) {
  if (signal.frames() == frames) return;
  reject("{} takes {} samples of {}, and there are {}", to_string(problem), frames, role, signal.frames());
}

// A size that is given may take the start of a recording, but nothing is ever padded.
void keep_first_frames(Signal& signal, std::size_t frames, const Problem& problem, std::string_view role) {
  if (signal.frames() > frames) {
    print_diagnostic(
        fmt::format("using the first {} of {} samples of the {}", frames, signal.frames(), role));
    for (std::vector<double>& channel : signal.channels) channel.resize(frames * signal.width());
  }
  require_frames(signal, frames, problem, role);
}

Signal empty_result(const Problem& problem, const Signal& input, std::size_t channels) {
  return {.channels = std::vector<std::vector<double>>(channels),
          .complex = has_complex_output(problem),
          .single_precision = problem.precision == Precision::f32,
          .names = channels == input.channels.size() ? input.names : std::vector<std::string>(),
          .rate = input.rate,
          // Only a convolution's values are on the scale of the samples.
          .audio_format = problem.kind == Kind::conv ? input.audio_format : 0};
}

// Joins the channels, taking `run` scalars from each in turn.
std::vector<double> interleave_channels(const Signal& signal, std::size_t run) {
  std::vector<double> flat;
  for (std::size_t first = 0; first < signal.channels.front().size(); first += run) {
    for (const std::vector<double>& channel : signal.channels) {
      flat.insert(flat.end(), channel.data() + first, channel.data() + first + run);
    }
  }
  return flat;
}

void deal_to_channels(const std::vector<double>& flat, std::size_t run, Signal& signal) {
  for (std::size_t first = 0; first < flat.size(); first += run) {
    std::vector<double>& channel = signal.channels[first / run % signal.channels.size()];
    channel.insert(channel.end(), flat.data() + first, flat.data() + first + run);
  }
}

// The matrices of a batch stand one above the other. A single column may hold the rows one after another.
Signal transform_matrix(const KernelChoice& choice, Problem problem, const Signal& input) {
  const std::size_t columns = input.channels.size();
  if (problem.n == 0) problem.n = size_for_values(problem.kind, columns);
  if (problem.rows == 0) problem.rows = std::max<std::size_t>(input.frames() / problem.batch, 1);
  validate(problem);
  const std::size_t rows = problem.rows * problem.batch;
  const std::size_t row_values = input_frames(problem) / rows;
  if ((columns != row_values && columns != 1) || columns * input.frames() != rows * row_values) {
    reject("{} takes {} rows of {} values, and the input has {} rows of {}", to_string(problem), rows,
           row_values, input.frames(), columns);
  }
  const std::vector<double> flat =
      plan_computation(choice, problem)(interleave_channels(input, input.width()));
  const std::size_t width = has_complex_output(problem) ? 2 : 1;
  Signal result = empty_result(problem, input, flat.size() / rows / width);
  result.names.clear();
  deal_to_channels(flat, width, result);
  return result;
}

// The signals of a batch are the columns, or the consecutive parts of the only column.
Signal transform_channels(const KernelChoice& choice, Problem problem, Signal input) {
  const std::size_t columns = input.channels.size();
  if (problem.batch > 1 && columns != 1 && columns != problem.batch) {
    reject("batch={0} takes {0} columns or one, and the input has {1}", problem.batch, columns);
  }
  const std::size_t parts = columns == 1 ? problem.batch : 1;
  if (problem.n == 0) {
    if (input.frames() % parts != 0)
      reject("{} samples do not divide into a batch of {}", input.frames(), parts);
    problem.n = size_for_values(problem.kind, input.frames() / parts);
  }
  validate(problem);
  keep_first_frames(input, input_frames(problem) / problem.batch * parts, problem, "input");

  const Computation transform = plan_computation(choice, problem);
  Signal result = empty_result(problem, input, columns);
  if (problem.batch > 1) {
    const std::vector<double> flat = transform(interleave_channels(input, input.channels.front().size()));
    deal_to_channels(flat, flat.size() / columns, result);
  } else {
    std::transform(input.channels.begin(), input.channels.end(), result.channels.begin(), transform);
  }
  return result;
}

// Without a size, the array gives it, after the first dimension if that is a batch.
Problem with_shape_of_array(const Problem& problem, std::vector<std::size_t> lengths) {
  if (problem.batch > 1 && lengths.size() > 1) lengths.erase(lengths.begin());
  if (lengths.size() > max_rank)
    reject("the input has {} dimensions, and at most {} are transformed", lengths.size(), max_rank);
  const std::size_t last =
      problem.axes.empty() ? lengths.size() - 1 : *std::max_element(problem.axes.begin(), problem.axes.end());
  if (last < lengths.size()) lengths[last] = size_for_values(problem.kind, lengths[last]);
  return with_shape(problem, Shape(lengths.begin(), lengths.end()));
}

std::vector<std::size_t> batch_and_shape(const Problem& problem, const Shape& shape) {
  std::vector<std::size_t> lengths(shape.begin(), shape.end());
  if (problem.batch > 1) lengths.insert(lengths.begin(), problem.batch);
  return lengths;
}

std::string lengths_text(const std::vector<std::size_t>& lengths) {
  return fmt::format("{}", fmt::join(lengths, "x"));
}

// A table may hold the values in one column, or in rows as long as the last dimension.
Signal transform_array(const KernelChoice& choice, Problem problem, const Signal& input) {
  const std::size_t columns = input.channels.size();
  std::vector<std::size_t> given = input.shape;
  if (given.empty())
    given = columns == 1 ? std::vector{input.frames()} : std::vector{input.frames(), columns};
  if (problem.n == 0) problem = with_shape_of_array(problem, given);
  validate(problem);
  const std::vector<std::size_t> needed = batch_and_shape(problem, input_shape(problem));
  const bool is_flattened = given.size() < std::min<std::size_t>(needed.size(), 3) &&
                            (columns == 1 || columns == needed.back()) &&
                            columns * input.frames() == input_frames(problem);
  if (given != needed && !is_flattened) {
    reject("{} takes an array of {} values, and the input has {}", to_string(problem), lengths_text(needed),
           lengths_text(given));
  }
  const std::vector<double> flat =
      plan_computation(choice, problem)(interleave_channels(input, input.width()));
  const std::vector<std::size_t> shape = batch_and_shape(problem, output_shape(problem));
  Signal result = empty_result(problem, input, shape.size() == 1 ? 1 : shape.back());
  result.names.clear();
  result.shape = shape;
  deal_to_channels(flat, result.width(), result);
  return result;
}

void complete_sizes(Problem& problem, std::size_t samples, std::size_t operand_samples) {
  if (problem.kind == Kind::toeplitz && problem.rows == 0) {
    if (operand_samples < samples) {
      reject("toeplitz of {0} values takes at least {0} lags, and the operand has {1}", samples,
             operand_samples);
    }
    problem.rows = operand_samples - samples + 1;
  }
  if (problem.n == 0) problem.n = samples;
  if (problem.kind == Kind::conv && problem.taps == 0) problem.taps = operand_samples;
  if (problem.kind == Kind::filter_fit && problem.taps == 0) reject("filter-fit needs taps=K");
  validate(problem);
}

void require_symmetric(const std::vector<double>& taps, std::size_t width) {
  const std::size_t count = taps.size() / width;
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  // Filter design programs leave rounding errors in taps that are meant to be symmetric.
  const double tolerance = 1e-14 * std::abs(*std::max_element(taps.begin(), taps.end(), smaller));
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const std::size_t mirror = count - 1 - i / width;
    if (std::abs(taps[i] - taps[mirror * width + i % width]) > tolerance) {
      reject("the taps are not symmetric: tap {} differs from tap {}", i / width + 1, mirror + 1);
    }
  }
}

// The rows of a matrix are its frames, and its columns the channels. A single column or row may hold the rows
// one after another.
void require_matrix(const Signal& signal, std::size_t rows, std::size_t columns, const Problem& problem,
                    std::string_view role) {
  const std::size_t given = signal.channels.size();
  if ((given == columns || given == 1 || signal.frames() == 1) && given * signal.frames() == rows * columns)
    return;
  reject("{} takes {} rows of {} values, and the {} has {} rows of {}", to_string(problem), rows, columns,
         role, signal.frames(), given);
}

Signal convolve_image(const KernelChoice& choice, Problem problem, const Signal& image, const Signal& taps) {
  if (problem.n == 0) problem = with_shape(problem, {image.frames(), image.channels.size()});
  if (problem.taps == 0) {
    problem.tap_rows = taps.frames();
    problem.taps = taps.channels.size();
  }
  validate(problem);
  require_matrix(image, problem.rows, problem.n, problem, "input");
  require_matrix(taps, problem.tap_rows, problem.taps, problem, "operand");
  const std::vector<double> flat_taps = interleave_channels(taps, taps.width());
  if (problem.symmetric) require_symmetric(flat_taps, taps.width());

  const Shape shape = conv_output_shape(problem);
  Signal result = empty_result(problem, image, shape[1]);
  result.names.clear();
  result.shape = {shape[0], shape[1]};
  deal_to_channels(plan_computation(choice, problem, flat_taps)(interleave_channels(image, image.width())),
                   image.width(), result);
  return result;
}

Signal apply_with_operand(const KernelChoice& choice, Problem problem, Signal input, Signal operand) {
  const bool is_solver = traits_of(problem.kind).group == KindGroup::solver;
  const bool operand_may_be_cut = is_solver && problem.n != 0;
  complete_sizes(problem, input.frames(), operand.frames());
  keep_first_frames(input, problem.n, problem, "input");
  if (operand_may_be_cut) keep_first_frames(operand, problem.n, problem, "operand");
  require_frames(operand, operand_length(problem) / operand.width(), problem, "operand");

  Signal result = empty_result(problem, input, paired_channel_count(input, operand));
  Computation compute;
  for (std::size_t c = 0; c < result.channels.size(); ++c) {
    if (c < operand.channels.size()) {
      if (problem.symmetric) require_symmetric(operand.channels[c], operand.width());
      compute = plan_computation(choice, problem, operand.channels[c]);
    }
    result.channels[c] = compute(input.channels[c % input.channels.size()]);
  }
  return result;
}

}  // namespace

bool takes_matrices(const Problem& problem, bool as_matrix) {
  if (is_transform(problem.kind)) return as_matrix || problem.rows != 0 || !has_plain_shape(problem);
  return problem.kind == Kind::conv && (as_matrix || problem.rows != 0 || problem.tap_rows != 0);
}

std::size_t input_frames(const Problem& problem) {
  return input_length(problem) / (has_complex_input(problem) ? 2 : 1);
}

std::size_t paired_channel_count(const Signal& input, const Signal& operand) {
  const std::size_t inputs = input.channels.size();
  const std::size_t operands = operand.channels.size();
  if (inputs != operands && inputs != 1 && operands != 1) {
    reject("the input has {0} channels, so the operand needs {0} or one, not {1}", inputs, operands);
  }
  if (input.audio_format != 0 && operand.audio_format != 0 && input.rate != operand.rate) {
    print_diagnostic(
        fmt::format("the input is at {} Hz, but the operand at {} Hz", input.rate, operand.rate));
  }
  return std::max(inputs, operands);
}

Signal apply_problem(const KernelChoice& choice, Problem problem, Signal input, std::optional<Signal> operand,
                     bool as_matrix) {
  if (operand) problem.complex |= input.complex || operand->complex;
  match_type(input, problem, "input");
  if (operand) {
    match_type(*operand, problem, "operand");
    if (takes_matrices(problem, as_matrix)) return convolve_image(choice, problem, input, *operand);
    return apply_with_operand(choice, problem, std::move(input), std::move(*operand));
  }
  if (!has_plain_shape(problem) || input.shape.size() > 2) return transform_array(choice, problem, input);
  if (takes_matrices(problem, as_matrix)) return transform_matrix(choice, problem, input);
  return transform_channels(choice, problem, std::move(input));
}

}  // namespace twiddle::bench
