#include "bench/analysis/crossover.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <set>
#include <string_view>

namespace twiddle::bench {
namespace {

/// A length that a sweep can vary.
struct SweepAxis {
  std::size_t Problem::*length;
  std::size_t Problem::*tied;  // Another length that is equal to it all along, or the same one again.
  std::string_view letter;
  std::string_view unit;
};

// In order of preference: a grid of sizes and taps is told once, along the taps.
constexpr std::array<SweepAxis, 5> sweep_axes = {{
    {&Problem::taps, &Problem::taps, "K", "taps"},
    {&Problem::n, &Problem::taps, "N", "points"},
    {&Problem::n, &Problem::rows, "N", "points"},
    {&Problem::n, &Problem::n, "N", "points"},
    {&Problem::rows, &Problem::rows, "M", "rows"},
}};

using SweepPoints = std::map<std::size_t, std::vector<const CrossoverCase*>>;

std::string sweep_name(Problem problem, const SweepAxis& axis) {
  constexpr std::size_t placeholder = std::numeric_limits<std::size_t>::max();
  problem.*axis.length = problem.*axis.tied = placeholder;
  const std::string digits = std::to_string(placeholder);
  std::string text = to_string(problem);
  for (std::size_t at = text.find(digits); at != std::string::npos; at = text.find(digits)) {
    text.replace(at, digits.size(), axis.letter);
  }
  return text;
}

/// In the order of their first cases.
std::vector<std::pair<std::string, SweepPoints>> sweeps_along(const SweepAxis& axis,
                                                              std::span<const CrossoverCase> cases) {
  std::vector<std::pair<std::string, SweepPoints>> sweeps;
  std::map<std::string, std::size_t> places;
  for (const CrossoverCase& timed : cases) {
    const std::size_t length = timed.problem.*axis.length;
    if (is_transform(timed.problem.kind) || length == 0 || length != timed.problem.*axis.tied) continue;
    if (!std::isfinite(timed.time) || timed.time <= 0) continue;
    const auto [place, is_new] = places.try_emplace(sweep_name(timed.problem, axis), sweeps.size());
    if (is_new) sweeps.emplace_back(place->first, SweepPoints{});
    sweeps[place->second].second[length].push_back(&timed);
  }
  return sweeps;
}

const CrossoverCase& quickest(const std::vector<const CrossoverCase*>& rivals) {
  return **std::min_element(rivals.begin(), rivals.end(),
                            [](const auto* a, const auto* b) { return a->time < b->time; });
}

/// A kernel that picks a method runs that method's very plan, so only noise can set their times apart.
const CrossoverCase& quickest_twin(const CrossoverCase& timed,
                                   const std::vector<const CrossoverCase*>& rivals) {
  const CrossoverCase* twin = &timed;
  if (timed.library || timed.plan.empty()) return timed;
  for (const CrossoverCase* rival : rivals) {
    if (rival->plan == timed.plan && rival->time < twin->time) twin = rival;
  }
  return *twin;
}

/// The logarithm of how much slower a case is than the best of its rivals. What lies within the two
/// intervals counts a tenth, enough to settle ties.
double regret(const CrossoverCase& timed, const std::vector<const CrossoverCase*>& rivals) {
  const CrossoverCase& best = quickest(rivals);
  const double low = timed.time_high > 0 ? std::min(timed.time_low, timed.time) : timed.time;
  const double beyond_doubt = std::log(std::max(1.0, low / std::max(best.time_high, best.time)));
  return 0.9 * beyond_doubt + 0.1 * std::log(timed.time / best.time);
}

/// A winner for each point, with the least total regret when each change of winner has a price.
std::vector<std::string> steady_winners(const SweepPoints& points) {
  constexpr double price_of_change = 0.05;  // A win at one inner point takes two changes, so a lead of 10%.
  struct Route {
    double cost = 0;
    std::vector<std::string> winners;
  };
  std::map<std::string, Route> routes;  // The best that ends in each kernel.
  Route best;
  for (const auto& [length, rivals] : points) {
    std::map<std::string, Route> longer;
    for (const CrossoverCase* timed : rivals) {
      Route route{best.cost + price_of_change, best.winners};
      const auto staying = routes.find(timed->kernel);
      if (staying != routes.end() && staying->second.cost < route.cost) route = staying->second;
      route.cost += regret(quickest_twin(*timed, rivals), rivals);
      route.winners.push_back(timed->kernel);
      longer[timed->kernel] = std::move(route);
    }
    routes = std::move(longer);
    best = std::min_element(routes.begin(), routes.end(), [](const auto& a, const auto& b) {
             return a.second.cost < b.second.cost;
           })->second;
  }
  return best.winners;
}

/// The case whose time is over 10% below the winner's, though too noisy to have won. Null if there is none.
const CrossoverCase* passed_over(const std::string& winner, const std::vector<const CrossoverCase*>& rivals) {
  const auto named =
      std::find_if(rivals.begin(), rivals.end(), [&](const auto* timed) { return timed->kernel == winner; });
  const CrossoverCase& best = quickest(rivals);
  return 1.1 * best.time < quickest_twin(**named, rivals).time ? &best : nullptr;
}

std::string winners_sentence(const SweepPoints& points, const SweepAxis& axis) {
  const std::vector<std::string> winners = steady_winners(points);
  const auto amount = [&](std::size_t length) {
    return std::to_string(length) + " " + std::string(axis.unit.substr(0, axis.unit.size() - (length == 1)));
  };
  std::string sentence = winners.front();
  auto point = points.begin();
  for (std::size_t i = 1; i < winners.size(); ++i, ++point) {
    if (winners[i] != winners[i - 1]) sentence += " up to " + amount(point->first) + ", then " + winners[i];
  }
  if (sentence == winners.front()) {
    sentence += " from " + std::to_string(points.begin()->first) + " to " + amount(point->first);
  }

  std::string doubts;
  auto winner = winners.begin();
  for (const auto& [length, rivals] : points) {
    const CrossoverCase* leader = passed_over(*winner++, rivals);
    if (leader != nullptr) doubts += (doubts.empty() ? "" : ", ") + leader->kernel + " at " + amount(length);
  }
  return doubts.empty() ? sentence : sentence + " (ahead, but within noise: " + doubts + ")";
}

bool is_one_method(const CrossoverCase& timed) {
  return !timed.library && (timed.plan.empty() || timed.plan.substr(0, timed.plan.find('(')) == timed.kernel);
}

struct CrossoverQuestion {
  std::string_view text;
  bool (*admits)(const CrossoverCase&);
};

constexpr std::array<CrossoverQuestion, 3> crossover_questions = {{
    {"fastest kernel", [](const CrossoverCase&) { return true; }},
    {"fastest method", is_one_method},
    {"fastest textbook method", [](const CrossoverCase& timed) { return timed.textbook; }},
}};

std::vector<CrossoverAnswer> crossover_answers(const SweepPoints& points, const SweepAxis& axis) {
  std::vector<CrossoverAnswer> answers;
  std::set<std::string> told;
  for (const CrossoverQuestion& question : crossover_questions) {
    SweepPoints admitted;
    std::set<std::string> kernels;
    for (const auto& [length, rivals] : points) {
      for (const CrossoverCase* timed : rivals) {
        if (!question.admits(*timed)) continue;
        admitted[length].push_back(timed);
        kernels.insert(timed->kernel);
      }
    }
    if (admitted.size() < 2 || kernels.size() < 2) continue;
    std::string sentence = winners_sentence(admitted, axis);
    if (told.insert(sentence).second) answers.push_back({std::string(question.text), std::move(sentence)});
  }
  return answers;
}

}  // namespace

std::vector<CrossoverSweep> find_crossovers(std::span<const CrossoverCase> cases) {
  std::vector<CrossoverSweep> sweeps;
  std::set<const CrossoverCase*> covered;
  for (const SweepAxis& axis : sweep_axes) {
    for (const auto& [problem, points] : sweeps_along(axis, cases)) {
      std::vector<CrossoverAnswer> answers = crossover_answers(points, axis);
      if (answers.empty()) continue;
      const std::size_t covered_before = covered.size();
      for (const auto& [length, rivals] : points) covered.insert(rivals.begin(), rivals.end());
      if (covered.size() > covered_before) sweeps.push_back({problem, std::move(answers)});
    }
  }
  return sweeps;
}

}  // namespace twiddle::bench
