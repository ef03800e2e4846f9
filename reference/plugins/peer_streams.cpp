#include "reference/plugins/peer_streams.h"

#include <algorithm>
#include <iterator>
#include <memory>

#include "reference/conv/quickest.h"

namespace twiddle::reference {
namespace {

/// A method with so many times the least work cannot win, and its trial could take minutes.
constexpr double hopeless_work_ratio = 30;
constexpr double trial_operations_per_second = 1e10;

/// The methods worth a trial, least work first.
std::vector<const Kernel*> stream_contenders(const std::vector<Kernel>& methods, const Problem& problem) {
  std::vector<const Kernel*> contenders;
  for (const Kernel& method : methods) {
    if (refusal(method, problem).empty()) contenders.push_back(&method);
  }
  if (contenders.empty()) return contenders;
  const auto work = [&](const Kernel* method) { return estimate(*method, problem).work; };
  std::stable_sort(contenders.begin(), contenders.end(), [&](auto a, auto b) { return work(a) < work(b); });
  while (work(contenders.back()) > hopeless_work_ratio * work(contenders.front())) contenders.pop_back();
  return contenders;
}

}  // namespace

std::vector<Kernel> with_one_stream_kernel(std::vector<Kernel> peer) {
  const auto streams = [](const Kernel& kernel) { return kernel.subject == Subject::stream; };
  const auto methods = std::make_shared<std::vector<Kernel>>();
  std::copy_if(peer.begin(), peer.end(), std::back_inserter(*methods), streams);
  if (methods->empty()) return peer;

  Kernel joined = methods->front();
  joined.refusal = [methods](const Problem& p) {
    return stream_contenders(*methods, p).empty() ? refusal(methods->front(), p) : "";
  };
  joined.work = [methods](const Problem& p) {
    return estimate(*stream_contenders(*methods, p).at(0), p).work;
  };
  joined.planning_seconds = [methods](const Problem& p) {
    double setting_up = 0;
    double work = 0;
    for (const Kernel* method : stream_contenders(*methods, p)) {
      const Estimate each = estimate(*method, p);
      setting_up = std::max(setting_up, each.planning_seconds);
      work += each.work;
    }
    return setting_up + trial_rounds * work / trial_operations_per_second;
  };
  joined.planners = uncounted_planners([methods]<class T>(const Problem& p, const PlanOptions<T>& options) {
    Candidates<T> candidates;
    for (const Kernel* method : stream_contenders(*methods, p))
      candidates.emplace_back([&, method] { return make_plan<T>(*method, p, options); });
    return plan_quickest(p, candidates);
  });
  std::erase_if(peer, streams);
  peer.push_back(std::move(joined));
  return peer;
}

}  // namespace twiddle::reference
