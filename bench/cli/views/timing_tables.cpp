#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "bench/analysis/averages.h"
#include "bench/analysis/crossover.h"
#include "bench/analysis/ranking.h"
#include "bench/cli/views/views.h"
#include "bench/problems/measures.h"
#include "bench/support/text.h"
#include "twiddle/count.h"

namespace twiddle::bench {
namespace {

double time_of(const Case& c) { return c.median_ns.value_or(0); }

std::vector<const Case*> fastest_first(const ProblemCases& cases) {
  std::vector<const Case*> timed;
  for (const Case& c : cases) {
    if (c.median_ns) timed.push_back(&c);
  }
  std::stable_sort(timed.begin(), timed.end(), [](auto a, auto b) { return time_of(*a) < time_of(*b); });
  return timed;
}

/// Places follow medians and speeds are paired. Where those two disagree, the order is in doubt as well.
bool is_within_noise(const Case& above, const Case& below) {
  const Ratio lead = speed_ratio(above, below, confidence_level);
  return (lead.has_interval() && lead.low <= 1) || below.ratio > above.ratio;
}

/// Retries hide a passing disturbance, but not one that lasts for most of the rounds.
std::string disturbance_line(const std::vector<const Case*>& timed) {
  std::vector<std::string> kernels;
  for (const Case* c : timed) {
    const auto disturbed = std::count_if(c->rounds.begin(), c->rounds.end(), [](const Batch& round) {
      return round.cpu_ns < 0.9 * round.real_ns;
    });
    if (2 * static_cast<std::size_t>(disturbed) > c->rounds.size()) kernels.push_back(c->kernel);
  }
  if (kernels.empty()) return "";
  const bool is_threaded = timed[0]->problem.threads > 1;
  return printable("  Off the CPU for over a tenth of most rounds: " + join(kernels, ", ") + ".") +
         (is_threaded ? " A thread without a free CPU can make a time many times too long.\n"
                      : " The times include that wait.\n");
}

std::vector<std::string> timed_row(const Case& c, const std::string& rank, const std::string& baseline) {
  std::string interval = c.kernel == baseline ? "baseline" : "";
  if (interval.empty() && c.ratio_low && c.ratio_high) {
    interval = three_digits(*c.ratio_low) + " to " + three_digits(*c.ratio_high);
  }
  const double flops = nominal_flops(c.problem);
  return {rank,
          c.kernel,
          format_nanoseconds(time_of(c)),
          three_digits(c.ratio.value_or(1)) + "x",
          interval,
          flops > 0 ? three_digits(flops / time_of(c)) : "",
          format_error(c.error),
          format_nanoseconds(c.plan_ns.value_or(0)),
          format_bytes(static_cast<double>(c.plan_bytes.value_or(0) + c.scratch_bytes.value_or(0)))};
}

/// Kernels that decline for the same reason share a line.
std::string untimed_lines(const ProblemCases& cases) {
  std::map<std::pair<CaseStatus, std::string>, std::vector<std::string>> groups;
  for (const Case& c : cases) {
    if (c.status != CaseStatus::ok) groups[{c.status, c.reason}].push_back(c.kernel);
  }
  std::string text;
  for (const auto& [why, kernels] : groups) {
    text += styled(fmt::format("  {} {}: {}", status_name(why.first), join(kernels, ", "), why.second),
                   style_of(why.first)) +
            "\n";
  }
  return text;
}

struct Standing {
  std::vector<double> ratios;
  std::size_t wins = 0;
};

std::string standings_table(const std::map<std::string, Standing>& standings, const std::string& baseline) {
  std::vector<std::pair<double, std::string>> order;
  order.reserve(standings.size());
  for (const auto& [kernel, standing] : standings)
    order.emplace_back(geometric_mean(standing.ratios), kernel);
  std::sort(order.rbegin(), order.rend());
  Table table({{"kernel"},
               {"speed vs " + baseline, Align::right},
               {"least", Align::right},
               {"most", Align::right},
               {"problems", Align::right},
               {"fastest at", Align::right}});
  for (const auto& [mean, kernel] : order) {
    const Standing& standing = standings.at(kernel);
    const auto [least, most] = std::minmax_element(standing.ratios.begin(), standing.ratios.end());
    table.add({kernel, three_digits(mean) + "x", three_digits(*least), three_digits(*most),
               std::to_string(standing.ratios.size()), std::to_string(standing.wins)});
  }
  return table.render(2);
}

}  // namespace

std::string ranked_table(const ProblemCases& cases, const std::string& baseline) {
  const std::vector<const Case*> timed = fastest_first(cases);
  const std::string& nearby_of = cases[0].nearby_of;
  std::string text = styled(to_string(cases[0].problem), Style::bold) +
                     (nearby_of.empty() ? "" : "  (near " + printable(nearby_of) + ")") + "\n";
  if (!timed.empty()) {
    const Case& fastest = *timed[0];
    const std::string& reference = fastest.baseline.empty() ? baseline : fastest.baseline;
    Table table({{"#", Align::right},
                 {"kernel"},
                 {"time", Align::right},
                 {"speed vs " + reference, Align::right},
                 {"95% interval"},
                 {"nominal GFLOPS", Align::right},
                 {is_solver(fastest.problem.kind) ? "residual" : "error", Align::right},
                 {"planning", Align::right},
                 {"memory", Align::right}});
    for (std::size_t i = 0; i < timed.size(); ++i) {
      const bool is_tied = i != 0 && is_within_noise(*timed[i - 1], *timed[i]);
      table.add(timed_row(*timed[i], (is_tied ? "~" : "") + std::to_string(i + 1), reference),
                i == 0 ? Style::good : Style::plain);
    }
    text += table.render(2) + disturbance_line(timed);
    if (fastest.restore_ns) {
      text += "  Each time includes " + format_nanoseconds(*fastest.restore_ns) + " to restore the input.\n";
    }
  }
  return text + untimed_lines(cases) + "\n";
}

std::string speed_summary(const SweepResults& results, const std::string& baseline) {
  std::map<std::pair<Kind, Precision>, std::map<std::string, Standing>> groups;
  for (const ProblemCases& cases : results) {
    const std::vector<const Case*> timed = fastest_first(cases);
    for (const Case* c : timed) {
      if (!c->baseline.empty() || !c->nearby_of.empty()) continue;
      Standing& standing = groups[{c->problem.kind, c->problem.precision}][c->kernel];
      standing.ratios.push_back(c->ratio.value_or(1));
      standing.wins += c == timed[0] ? 1 : 0;
    }
  }
  std::string text;
  for (const auto& [group, standings] : groups) {
    const auto reference = standings.find(baseline);
    if (standings.size() < 2 || reference == standings.end() || reference->second.ratios.size() < 2) continue;
    text += styled(fmt::format("{}, {}: geometric mean over the problems that each kernel ran",
                               name(group.first), name(group.second)),
                   Style::bold) +
            "\n" + standings_table(standings, baseline) + "\n";
  }
  return text;
}

std::string crossover_summary(const SweepResults& results, const Catalog& catalog) {
  std::vector<CrossoverCase> timed;
  for (const ProblemCases& cases : results) {
    for (const Case& c : cases) {
      const Kernel* kernel = c.median_ns ? catalog.find(c.kernel, c.problem.kind) : nullptr;
      if (kernel == nullptr) continue;
      timed.push_back(
          {c.problem, c.kernel, time_of(c), c.median_low_ns.value_or(0), c.median_high_ns.value_or(0), c.plan,
           !kernel->library.name.empty() || catalog.is_from_plugin(*kernel), is_countable(*kernel)});
    }
  }
  std::string text;
  for (const CrossoverSweep& sweep : find_crossovers(timed)) {
    text += styled(sweep.problem, Style::bold) + "\n";
    for (const CrossoverAnswer& answer : sweep.answers) {
      text += printable("  " + answer.question + ": " + answer.sentence) + "\n";
    }
    text += "\n";
  }
  return text;
}

std::string padding_summary(const SweepResults& results) {
  std::map<std::string, const Case*> fastest;
  for (const ProblemCases& cases : results) {
    const std::vector<const Case*> timed = fastest_first(cases);
    if (!timed.empty()) fastest[to_string(cases[0].problem)] = timed[0];
  }
  Table table({{"problem"}, {"padded to"}, {"fastest kernel"}, {"time", Align::right}, {"gain"}});
  bool has_rows = false;
  for (const ProblemCases& cases : results) {
    const auto own = fastest.find(to_string(cases[0].problem));
    if (own == fastest.end() || !cases[0].nearby_of.empty()) continue;
    const Case& unpadded = *own->second;
    bool is_first = true;
    for (const Problem& problem : nearby_problems(unpadded.problem)) {
      const auto padded = fastest.find(to_string(problem));
      if (padded == fastest.end()) continue;
      if (is_first) table.add({own->first, "", unpadded.kernel, format_nanoseconds(time_of(unpadded)), ""});
      const double gain = time_of(unpadded) / time_of(*padded->second);
      table.add({"", padded->first, padded->second->kernel, format_nanoseconds(time_of(*padded->second)),
                 gain >= 1.05 ? three_digits(gain) + "x as fast" : "none"});
      is_first = false;
      has_rows = true;
    }
  }
  if (!has_rows)
    return "--nearby found nothing to compare: it pads transforms whose size is no power of two.\n\n";
  return styled("What padding with zeros would gain", Style::bold) + "\n" + table.render(2) +
         "  Padding changes the transform: it has more outputs, and they lie at other frequencies.\n\n";
}

}  // namespace twiddle::bench
