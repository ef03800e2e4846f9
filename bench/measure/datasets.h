// A problem's inputs with their true answers, each made when it is first needed.
#pragma once

#include <map>
#include <vector>

#include "bench/measure/answer.h"
#include "bench/measure/workload.h"

namespace twiddle::bench {

template <class T>
class Datasets {
 public:
  Datasets(const Problem& problem, const WorkloadOptions& options)
      : problem(problem), options(options), operand(noise_operand<T>(problem, options.seed)) {}

  const std::vector<T>& input(Input which) {
    if (inputs_.contains(which)) return inputs_.at(which);
    options.on_step({Phase::harness, "preparing the data"});
    return inputs_[which] = which == Input::noise       ? noise_input<T>(problem, options.seed)
                            : which == Input::recording ? recorded_input<T>(problem, options.recording)
                                                        : pattern_input<T>(problem, which);
  }

  const std::vector<T>& timed_input() { return input(options.recording ? Input::recording : Input::noise); }

  const Answer<T>& answer(Input which) {
    if (answers_.contains(which)) return answers_.at(which);
    const std::vector<T>& values = input(which);
    options.on_step({Phase::harness, "preparing the answer"});
    return answers_.try_emplace(which, problem, values, operand).first->second;
  }

  void forget_answers() { answers_.clear(); }

  const Problem problem;
  const WorkloadOptions options;
  const std::vector<T> operand;

 private:
  std::map<Input, std::vector<T>> inputs_;
  std::map<Input, Answer<T>> answers_;
};

}  // namespace twiddle::bench
