#include "reference/conv/quickest.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <string>

#include "reference/aligned.h"
#include "reference/planning_notes.h"
#include "twiddle/kernel.h"

namespace twiddle::reference {
namespace {

template <class T>
struct Contender {
  std::size_t index;
  PlanPtr<T> plan;
  double seconds = std::numeric_limits<double>::infinity();
};

template <class T>
std::vector<Contender<T>> plan_contenders(const Candidates<T>& candidates) {
  std::vector<Contender<T>> contenders;
  std::string reason = "has no method for it";
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    try {
      contenders.push_back({index, candidates[index]()});
    } catch (const Unsupported& refused) {
      reason = refused.what();
    }
  }
  if (contenders.empty()) throw Unsupported(reason);
  return contenders;
}

/// Infinite if the library reports an error.
template <class T>
double seconds_per_execution(const Plan<T>& plan, const Arrays<T>& arrays) {
  constexpr std::chrono::duration<double> trial_time = std::chrono::microseconds(200);
  const auto start = std::chrono::steady_clock::now();
  try {
    for (int executions = 1;; executions = 2 * executions + 1) {
      for (int i = executions / 2; i < executions; ++i) plan.execute(arrays);
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      if (elapsed >= trial_time) return elapsed.count() / executions;
    }
  } catch (const NumericalError&) {
    return std::numeric_limits<double>::infinity();
  }
}

/// Puts the quickest first. The plans take turns, and each is judged by its best round, which other load on
/// the machine cannot improve.
template <class T>
void race(const Problem& problem, std::vector<Contender<T>>& contenders) {
  std::size_t scratch_length = 0;
  for (const Contender<T>& one : contenders)
    scratch_length = std::max(scratch_length, one.plan->scratch_length());
  const auto array = [](std::size_t length) {
    AlignedArray<T> values = aligned_array<T>(length);
    std::fill_n(values.get(), length, T{1});
    return values;
  };
  const auto in = array(input_length(problem));
  const auto out = array(output_length(problem));
  const auto scratch = array(scratch_length);
  const auto operand = array(operand_length(problem));
  const Arrays<T> arrays{in.get(), out.get(), scratch.get(), operand.get()};

  for (int round = 1; round <= trial_rounds && contenders.size() > 1; ++round) {
    for (Contender<T>& one : contenders)
      one.seconds = std::min(one.seconds, seconds_per_execution(*one.plan, arrays));
    std::sort(contenders.begin(), contenders.end(),
              [](const auto& a, const auto& b) { return a.seconds < b.seconds; });
    if (round == 2 && contenders.front().seconds > 0.1) break;  // So long a trial averages out other load.
    if (round < 3) continue;  // The first round pays for first uses, and one more may be disturbed.
    while (contenders.back().seconds > 2 * contenders.front().seconds) contenders.pop_back();
  }
}

}  // namespace

template <class T>
PlanPtr<T> plan_quickest(const Problem& problem, const Candidates<T>& candidates) {
  const std::string topic = "quickest for " + to_string(problem);
  const std::string noted = recall_note(topic);
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (noted == std::to_string(index)) return candidates[index]();
  }
  std::vector<Contender<T>> contenders = plan_contenders(candidates);
  if (contenders.size() > 1) race(problem, contenders);
  leave_note(topic, std::to_string(contenders.front().index));
  return std::move(contenders.front().plan);
}

template PlanPtr<float> plan_quickest(const Problem&, const Candidates<float>&);
template PlanPtr<double> plan_quickest(const Problem&, const Candidates<double>&);

}  // namespace twiddle::reference
