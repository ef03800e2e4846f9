#include "bench/signals/tools/waveform_plot.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "bench/signals/files/channels.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/sample_axis.h"

namespace twiddle::bench {
namespace {

// The real or the imaginary part of one channel, along the time.
class Trace {
 public:
  Trace(const Signal& signal, std::size_t channel, std::size_t part)
      : signal_(signal),
        values_(signal.channels[channel % signal.channels.size()]),
        part_(part),
        step_(signal.rate != 0 ? 1 / signal.rate : 1),
        start_(signal.axis && !signal.axis->origin ? signal.axis->start * signal.axis->seconds : 0) {}

  std::size_t size() const { return signal_.frames(); }
  double value(std::size_t i) const {
    return part_ < signal_.width() ? values_[i * signal_.width() + part_] : 0;
  }
  double time(double frame) const { return start_ + frame * step_; }
  double end() const { return time(static_cast<double>(size() - 1)); }

  // A long span is drawn through the lowest and the highest value of each run.
  nlohmann::json curve(const TimeSpan& span) const {
    constexpr std::size_t most_runs = 2000;
    const auto frame = [&](double index) {
      return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(size())));
    };
    const std::size_t first = frame(std::floor((span.first - start_) / step_));
    const std::size_t last = frame(std::ceil((span.second - start_) / step_) + 1);
    const std::size_t run = (last - first) / most_runs + 1;
    std::vector<double> x, y;
    for (std::size_t begin = first; begin < last; begin += run) {
      std::size_t lowest = begin, highest = begin;
      for (std::size_t i = begin; i < std::min(begin + run, last); ++i) {
        if (value(i) < value(lowest)) lowest = i;
        if (value(i) > value(highest)) highest = i;
      }
      for (const std::size_t i : {std::min(lowest, highest), std::max(lowest, highest)}) {
        x.push_back(time(static_cast<double>(i)));
        y.push_back(value(i));
        if (lowest == highest) break;
      }
    }
    return {{"x", x}, {"y", y}};
  }

  // A few periods, judged by how often the signal crosses its mean.
  TimeSpan detail() const {
    double mean = 0;
    for (std::size_t i = 0; i < size(); ++i) mean += value(i) / static_cast<double>(size());
    std::size_t steepest = size() / 2;
    std::size_t crossings = 1;
    const auto slope = [&](std::size_t i) { return std::abs(value(i) - value(i - 1)); };
    for (std::size_t i = 1; i < size(); ++i) {
      if (slope(i) > 1.01 * slope(steepest)) steepest = i;
      if ((value(i) > mean) != (value(i - 1) > mean)) ++crossings;
    }
    const auto frames = static_cast<double>(size());
    const double length = std::clamp(4 * frames / static_cast<double>(crossings), 100.0, frames / 4);
    const double first = std::clamp(static_cast<double>(steepest) - length / 2, 0.0, frames - 1 - length);
    return {time(first), time(first + length)};
  }

 private:
  const Signal& signal_;
  const std::vector<double>& values_;
  std::size_t part_;
  double step_;
  double start_;
};

}  // namespace

std::string waveform_plot_data(const std::string& source, const Signal& before, const Signal& after,
                               const std::optional<TimeSpan>& zoom) {
  constexpr std::size_t longest_without_detail = 600;
  const Trace first(before, 0, 0);
  std::vector<TimeSpan> spans = {{first.time(0), std::max(first.end(), Trace(after, 0, 0).end())}};
  if (zoom && (zoom->second <= spans[0].first || zoom->first >= spans[0].second)) {
    reject("--zoom lies outside the signal, which runs from {:g} to {:g}", spans[0].first, spans[0].second);
  }
  if (zoom || first.size() > longest_without_detail) spans.push_back(zoom ? *zoom : first.detail());

  nlohmann::json data = {{"title", printable(source) + " before and after the filter"},
                         {"x_label", after.rate != 0 ? "time (s)" : "sample"},
                         {"spans", spans}};
  const std::vector<std::string> names = channel_names(after);
  for (std::size_t c = 0; c < names.size(); ++c) {
    for (std::size_t part = 0; part < after.width(); ++part) {
      nlohmann::json row = {{"name", printable(names[c]) + (!after.complex ? ""
                                                            : part == 0    ? ", real"
                                                                           : ", imaginary")}};
      for (const TimeSpan& span : spans) {
        row["views"].push_back(
            {{"before", Trace(before, c, part).curve(span)}, {"after", Trace(after, c, part).curve(span)}});
      }
      data["rows"].push_back(row);
    }
  }
  return data.dump();
}

}  // namespace twiddle::bench
