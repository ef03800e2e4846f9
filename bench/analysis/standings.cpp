#include "bench/analysis/standings.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "bench/analysis/winners.h"
#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

CaseList other_libraries(const Contest& contest, const std::string& kernel) {
  const std::string& own = contest.context->kernel(kernel).library;
  CaseList fastest_first;
  for (const Case* c : contest.ranking) {
    const std::string& library = contest.context->kernel(c->kernel).library;
    if (!library.empty() && library != own) fastest_first.push_back(c);
  }
  return fastest_first;
}

const Case* fastest_other_library(const Contest& contest, const std::string& kernel) {
  const CaseList others = other_libraries(contest, kernel);
  return others.empty() ? nullptr : others.front();
}

const Case* fastest_other_kernel(const Contest& contest, const std::string& kernel) {
  for (const Case* c : contest.ranking_in(Field::all)) {
    if (c->kernel != kernel) return c;
  }
  return nullptr;
}

/// Any fast method beats a dense matrix, by a factor that only grows with the size.
bool is_win_over_dense_alone(const Contest& contest, const Duel& duel) {
  return duel.rival->kernel == "eigen-dense" && duel.speed.value > 1 &&
         other_libraries(contest, duel.subject->kernel).size() <= 1;
}

/// The duels come worst first.
Score score_of(const std::string& family, const std::vector<Duel>& duels) {
  Score score{
      .family = family, .speed = average_speed(duels), .worst = duels.empty() ? nullptr : duels[0].subject};
  for (const Duel& duel : duels) {
    score.lost += duel.speed.value < 1 ? 1 : 0;
    score.lost_clearly += duel.speed.value < clear_loss ? 1 : 0;
  }
  return score;
}

void note_untried_opponents(Standing& standing, const SortedRun& run) {
  std::map<std::string, std::set<std::string>> opponents;
  for (const Duel& duel : standing.duels) opponents[family_of(*duel.subject)].insert(duel.rival->kernel);
  std::set<std::string> untried;
  std::set<const Case*> flattered;
  for (const Contest& contest : run.contests()) {
    const Case* own = contest.timed(standing.kernel);
    if (own == nullptr || !own->family.empty() || !own->application.empty()) continue;  // Those mix kinds.
    std::set<std::string> lacking = opponents[family_of(*own)];
    for (const Case& c : *contest.cases) lacking.erase(c.kernel);
    if (!lacking.empty()) flattered.insert(own);
    untried.merge(lacking);
  }
  std::vector<Duel> fair = standing.duels;
  if (std::erase_if(fair, [&](const Duel& duel) { return flattered.contains(duel.subject); }) == 0) return;
  standing.untried = {untried.begin(), untried.end()};
  standing.without_those = average_speed(fair);
}

}  // namespace

std::vector<PartStanding> standings_in(const Part& part) {
  std::map<std::string, std::size_t> wins;
  for (const Place& place : part.places) {
    const Lead lead = place.contest->lead_in(Field::all);
    if (lead.is_proven()) ++wins[lead.leaders[0]->kernel];
  }
  std::vector<PartStanding> standings;
  for (const std::string& kernel : timed_kernels(part)) {
    CaseList cases;
    std::vector<Duel> baseline;
    std::vector<Duel> library;
    for (const Place& place : part.places) {
      const Case* own = place.contest->timed(kernel);
      if (own == nullptr) continue;
      cases.push_back(own);
      if (const Case* rival = place.contest->timed(part.baseline)) baseline.emplace_back(*own, *rival);
      const Case* rival = fastest_other_library(*place.contest, kernel);
      if (rival != nullptr && !is_win_over_dense_alone(*place.contest, {*own, *rival}))
        library.emplace_back(*own, *rival);
    }
    standings.push_back({kernel, ranking_mark(cases), cases.size(), wins[kernel], average_speed(baseline),
                         average_speed(library)});
  }
  std::stable_sort(standings.begin(), standings.end(),
                   [](auto& a, auto& b) { return a.over_baseline.mean > b.over_baseline.mean; });
  return standings;
}

Standing standing_of(const SortedRun& run, const std::string& kernel) {
  const bool meets_a_library =
      std::any_of(run.contests().begin(), run.contests().end(), [&](const Contest& contest) {
        return contest.timed(kernel) != nullptr && fastest_other_library(contest, kernel) != nullptr;
      });
  Standing standing{.kernel = kernel,
                    .opponent = meets_a_library ? "the fastest other library" : "the fastest other kernel"};
  CaseList cases;
  std::vector<Duel> over_dense;
  for (const Contest& contest : run.contests()) {
    const Case* rival = (meets_a_library ? fastest_other_library : fastest_other_kernel)(contest, kernel);
    if (rival == nullptr || !rival->nearby_of.empty()) continue;
    if (const Case* own = contest.timed(kernel)) {
      const Duel duel(*own, *rival);
      (is_win_over_dense_alone(contest, duel) ? over_dense : standing.duels).push_back(duel);
      cases.push_back(own);
    } else {
      ++standing.missed;
    }
  }
  if (standing.duels.empty()) standing.duels.swap(over_dense);
  standing.wins_over_dense = over_dense.size();
  standing.mark = ranking_mark(cases);
  std::stable_sort(standing.duels.begin(), standing.duels.end(),
                   [](auto& a, auto& b) { return a.speed.value < b.speed.value; });
  standing.overall = score_of("", standing.duels);

  std::map<std::string, std::vector<Duel>> families;
  for (const Duel& duel : standing.duels) families[family_of(*duel.subject)].push_back(duel);
  for (const auto& [family, duels] : families) standing.families.push_back(score_of(family, duels));
  std::stable_sort(standing.families.begin(), standing.families.end(),
                   [](auto& a, auto& b) { return a.speed.mean < b.speed.mean; });
  note_untried_opponents(standing, run);
  return standing;
}

std::string summary_of(const Standing& standing) {
  const Score& score = standing.overall;
  const std::size_t count = score.speed.count;
  if (count == 0) return "It was timed beside no other kernel.";
  std::string text =
      fmt::format("{}x as fast in geometric mean over {} {}, against {}. ", three_digits(score.speed.mean),
                  count, count == 1 ? "problem" : "problems", join(score.speed.rivals, ", "));
  text +=
      score.lost == 0
          ? "It loses none."
          : fmt::format("It loses {} ({:.0f}%), {} of them by more than 5%. The worst is {}, at {}x.",
                        score.lost, 100 * static_cast<double>(score.lost) / static_cast<double>(count),
                        score.lost_clearly, to_string(score.worst->problem), three_digits(score.speed.least));
  if (const AverageSpeed& fair = standing.without_those; !standing.untried.empty()) {
    text += fmt::format(" {} of the problems lack an opponent that leads elsewhere ({})", count - fair.count,
                        join(standing.untried, ", "));
    text += fair.count == 0
                ? "."
                : fmt::format("; over the other {} the mean is {}x.", fair.count, three_digits(fair.mean));
  }
  if (standing.wins_over_dense != 0) {
    text += fmt::format(" That leaves out {} won against only a dense matrix.", standing.wins_over_dense);
  }
  if (standing.missed != 0)
    text += fmt::format(" It is not ranked on {} more that an opponent ran.", standing.missed);
  return standing.mark.empty() ? text : text + " It " + standing.mark + ".";
}

std::string family_of(const Case& c) {
  if (!c.family.empty()) return c.family;
  if (!c.application.empty()) return c.application;
  return fmt::format("{} {}", task_name(c.problem.kind, subject_of(c.problem)), name(c.problem.precision));
}

std::vector<std::string> focus_of(const SortedRun& run, const std::string& asked) {
  std::set<std::string> timed;
  std::set<std::string> plugins;
  for (const Contest& contest : run.contests()) {
    for (const Case* c : contest.ranking) {
      timed.insert(c->kernel);
      if (contest.context->kernel(c->kernel).plugin) plugins.insert(c->kernel);
    }
  }
  if (asked.empty() && !plugins.empty()) return {plugins.begin(), plugins.end()};
  const std::string kernel = asked.empty() ? "simd" : asked;
  return timed.contains(kernel) ? std::vector{kernel} : std::vector<std::string>{};
}

}  // namespace twiddle::bench
