#include "bench/compare/worker.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <memory>

#include "bench/compare/protocol.h"
#include "bench/measure/machine/machine.h"
#include "bench/measure/workload.h"
#include "bench/problems/catalog.h"
#include "bench/problems/parser.h"
#include "bench/support/build_info.h"
#include "bench/support/files.h"
#include "bench/support/text.h"
#include "bench/sweep/budget.h"
#include "twiddle/count.h"

namespace twiddle::bench::compare {
namespace {

Reply reply_with(const char* status, const std::string& reason) {
  return {.observation = {.status = status, .reason = reason}};
}

// A later release may ask for a problem that this one does not know.
Problem problem_of(const Query& query) {
  try {
    return parse_problems(query.problem).at(0);
  } catch (const UsageError& error) {
    throw Unsupported(error.what());
  }
}

// Why a case would take too much time or memory, or "".
std::string over_budget(const Kernel& kernel, const Problem& problem, double max_seconds) {
  constexpr std::uint64_t executions_until_a_verdict = 100;
  bench::Settings budget{.rounds = executions_until_a_verdict};
  if (max_seconds > 0) budget.timeout = max_seconds;
  Job job{.problem = problem, .entries = {{.name = kernel.name, .kernel = &kernel}}};
  apply_time_budget(job, budget);
  apply_memory_budget(job, budget, available_memory_bytes() / 2);  // The other side needs as much.
  return job.entries[0].reason;
}

class QueryServer {
 public:
  Reply answer(const Query& query) {
    if (query.request == "hello") return hello(query);
    if (!catalog_) throw UsageError("the first request must be 'hello'");
    if (query.request == "kernels") return default_kernels(problem_of(query));
    if (query.request == "check") return check(query);
    if (query.request == "prepare") return prepare(query);
    if (query.request == "time") return time(query.executions);
    if (query.request == "mark") return mark();
    throw Unsupported("unknown request " + in_quotes(query.request));
  }

 private:
  Reply hello(const Query& query) {
    if (std::count(query.protocols.begin(), query.protocols.end(), protocol_version) == 0) {
      throw UsageError(version_line() + " speaks only protocol " + std::to_string(protocol_version));
    }
    options_ = {.seed = query.seed, .isa = query.isa.empty() ? Isa::best : parse_isa(query.isa)};
    plugins_.assign(query.plugin.empty() ? 0 : 1, query.plugin);
    load_catalog({});
    return {.protocol = protocol_version, .program = version_line()};
  }

  void load_catalog(const std::vector<std::string>& wanted) {
    catalog_ = std::make_unique<Catalog>(CatalogOptions{.plugins = plugins_, .wanted = wanted});
  }

  Reply default_kernels(const Problem& problem) const {
    Reply reply;
    for (const Kernel* kernel : catalog_->of_kind(problem.kind)) {
      const bool ours = plugins_.empty() ? kernel->library.name.empty() : catalog_->is_from_plugin(*kernel);
      if (ours && !kernel->only_when_named) reply.kernels.push_back(kernel->name);
    }
    return reply;
  }

  // Drops the last plan, and returns a kernel that accepts the problem, or throws Unsupported.
  const Kernel& select(const std::string& name, const Problem& problem) {
    trial_.reset();
    workload_.reset();
    try {
      if (!catalog_->has(name)) load_catalog({name});  // A peer, loaded only now because that is slow.
      const Kernel& kernel = catalog_->get(name, problem.kind);
      if (!plugins_.empty() && !catalog_->is_from_plugin(kernel)) throw Unsupported("it is not the plugin's");
      if (const std::string reason = refusal(kernel, problem); !reason.empty()) throw Unsupported(reason);
      return kernel;
    } catch (const UsageError& error) {
      throw Unsupported(error.what());
    }
  }

  void plan(const Kernel& kernel, const Problem& problem) {
    workload_ = Workload::make(problem, options_);
    trial_ = workload_->plan(kernel);
  }

  Reply check(const Query& query) {
    const Problem problem = problem_of(query);
    const Kernel& kernel = select(query.kernel, problem);
    if (const std::string reason = over_budget(kernel, problem, query.max_seconds); !reason.empty()) {
      return reply_with("skipped", reason);
    }
    plan(kernel, problem);
    const CheckResult result = trial_->check();
    trial_.reset();
    if (!result.fault.empty()) return reply_with("wrong", result.fault);
    Reply reply{.observation = {.error = result.error}};
    if (is_countable(kernel)) {
      if (const auto operations = workload_->count(kernel).operations) {
        reply.observation.operations = static_cast<double>(operations->adds + operations->muls);
      }
    }
    workload_.reset();  // The other side is checked next, and may need the memory.
    return reply;
  }

  Reply prepare(const Query& query) {
    const Problem problem = problem_of(query);
    plan(select(query.kernel, problem), problem);
    return {};
  }

  Trial& prepared() const {
    if (!trial_) throw UsageError("no plan is prepared");
    return *trial_;
  }

  Reply time(std::uint64_t executions) const {
    if (executions == 0) throw UsageError("'executions' must be at least 1");
    return {.nanoseconds = prepared().time(executions).real_ns * static_cast<double>(executions)};
  }

  Reply mark() const {
    Trial& trial = prepared();
    // The first round pays for lazy binding and for tables made on first use.
    for (int round = 0; round < 2; ++round) {
      getppid();
      trial.execute();
    }
    getppid();
    return {};
  }

  std::vector<std::string> plugins_;
  WorkloadOptions options_;
  std::unique_ptr<Catalog> catalog_;
  std::unique_ptr<Workload> workload_;
  std::unique_ptr<Trial> trial_;
};

Reply answer_line(QueryServer& server, const std::string& line) {
  try {
    const std::optional<Query> query = decode_query(line);
    return query ? server.answer(*query) : reply_with("failed", "not a query: " + in_quotes(line));
  } catch (const Unsupported& refused) {
    return reply_with("unsupported", refused.what());
  } catch (const std::exception& error) {
    return reply_with("failed", error.what());
  }
}

}  // namespace

void serve_queries() {
  // What a kernel prints must not be taken for a reply.
  const Descriptor replies(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  dup2(STDERR_FILENO, STDOUT_FILENO);
  QueryServer server;
  for (std::string line; std::getline(std::cin, line);) {
    if (!write_all(replies.get(), encode(answer_line(server, line)) + "\n")) return;
  }
}

}  // namespace twiddle::bench::compare
