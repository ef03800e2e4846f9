#include <fmt/format.h>

#include <algorithm>

#include "bench/analysis/standings.h"
#include "bench/analysis/winners.h"
#include "bench/cli/views/fitted_text.h"
#include "bench/cli/views/views.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

/// As much of the results file's context as the analysis reads.
Context context_of_sweep(const SweepResults& results, const Catalog& catalog, const std::string& baseline) {
  Context context{.facts = {{"twiddle_format", ""}, {"baseline", baseline}}};
  for (const ProblemCases& cases : results) {
    for (const Case& c : cases) {
      const Kernel* kernel = context.kernels.contains(c.kernel) ? nullptr : catalog.find(c.kernel, c.problem);
      if (kernel == nullptr) continue;
      context.kernels[c.kernel] = {.library = kernel->library.name,
                                   .plugin = catalog.is_from_plugin(*kernel)};
    }
  }
  return context;
}

std::string as_speed(double ratio) { return three_digits(ratio) + "x"; }

std::string standings_table(const Part& part) {
  FittedTable table({{"kernel"},
                     {"speed vs " + part.baseline, Align::right, "vs " + part.baseline},
                     {.heading = "least", .align = Align::right, .dropped_at = 2},
                     {.heading = "most", .align = Align::right, .dropped_at = 2},
                     {"problems", Align::right},
                     {"clear wins", Align::right},
                     {.wraps = true}});
  for (const PartStanding& standing : standings_in(part)) {
    const AverageSpeed& speed = standing.over_baseline;
    if (speed.count == 0) continue;
    table.add({standing.kernel, as_speed(speed.mean), three_digits(speed.least), three_digits(speed.most),
               std::to_string(speed.count), std::to_string(standing.wins), standing.mark});
  }
  return table.render(2);
}

std::string part_conclusions(const Series& series, const Part& part) {
  const auto is_timed = [](const Place& place) { return !place.contest->ranking.empty(); };
  if (std::count_if(part.places.begin(), part.places.end(), is_timed) < 2 || timed_kernels(part).size() < 2)
    return "";
  const bool has_table = series.group.empty() && !part.baseline.empty();
  std::string text = wrapped(series.name(part) + (has_table ? ": geometric means" : ""), 0, Style::bold);
  if (has_table) text += standings_table(part);
  for (const Winners& winners : winners_of(part))
    text += wrapped(winners.question + ": " + winners.answer, 2);
  for (const Crossing& crossing : crossings_of(part))
    text += wrapped(crossing.sentence + (crossing.residuals.empty() ? "" : "; " + crossing.residuals), 2);
  return text + "\n";
}

std::string families_table(const Standing& standing) {
  FittedTable table({{"family"},
                     {"problems", Align::right},
                     {"mean", Align::right},
                     {"lost", Align::right},
                     {"by over 5%", Align::right, "over 5%"},
                     {"worst", Align::right},
                     {.heading = "at", .dropped_at = 2}});
  for (const Score& score : standing.families) {
    table.add({score.family, std::to_string(score.speed.count), as_speed(score.speed.mean),
               std::to_string(score.lost), std::to_string(score.lost_clearly), as_speed(score.speed.least),
               to_string(score.worst->problem)});
  }
  return "\n" + table.render(2);
}

std::string worst_problems_table(const Standing& standing) {
  constexpr std::size_t most_rows = 10;
  FittedTable table({{standing.overall.lost > 0 ? "worst problems" : "narrowest wins"},
                     {"speed", Align::right},
                     {.heading = "95% interval", .dropped_at = 3},
                     {"against"},
                     {.heading = "family", .dropped_at = 2},
                     {.wraps = true}});
  const std::size_t rows =
      std::min(std::clamp<std::size_t>(standing.overall.lost, 3, most_rows), standing.duels.size());
  for (const Duel& duel : std::span(standing.duels).first(rows)) {
    const Ratio& speed = duel.speed;
    const std::string mark = ranking_mark(*duel.rival);
    table.add({to_string(duel.subject->problem), as_speed(speed.value),
               speed.has_interval() ? three_digits(speed.low) + " to " + three_digits(speed.high) : "",
               duel.rival->kernel, duel.subject->family + duel.subject->application,
               mark.empty() ? "" : duel.rival->kernel + " " + mark});
  }
  return "\n" + table.render(2);
}

std::string focus_conclusions(const Standing& standing) {
  return wrapped(standing.kernel + " against " + standing.opponent, 0, Style::bold) +
         wrapped(summary_of(standing), 2) + (standing.families.size() > 1 ? families_table(standing) : "") +
         worst_problems_table(standing) + "\n";
}

}  // namespace

std::string run_conclusions(const SweepResults& results, const Catalog& catalog, const std::string& baseline,
                            const std::string& focus) {
  const Context context = context_of_sweep(results, catalog, baseline);
  const SortedRun run(context, results);
  std::string text;
  for (const Series& series : run.series()) {
    for (const Part& part : series.parts) text += part_conclusions(series, part);
  }
  const std::size_t before_focus = text.size();
  for (const std::string& kernel : focus_of(run, focus)) {
    const Standing standing = standing_of(run, kernel);
    if (standing.duels.size() > (focus.empty() ? 1 : 0)) text += focus_conclusions(standing);
  }
  if (!focus.empty() && text.size() == before_focus) {
    text +=
        wrapped(focus + " was ranked beside another kernel on no problem, so --focus has nothing to show.") +
        "\n";
  }
  return text;
}

}  // namespace twiddle::bench
