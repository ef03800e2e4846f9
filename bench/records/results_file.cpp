#include "bench/records/results_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "bench/support/clock.h"
#include "bench/support/text.h"
#include "bench/support/usage_error.h"
#include "bench/sweep/context.h"

namespace twiddle::bench {
namespace {

/// The context on the first line, then one problem a line. A kill may have cut the last one short.
SavedResults read_journal(const std::string& path) {
  const std::vector<std::string> lines = split(read_file(path), '\n');
  SavedResults saved{lines[0]};
  for (std::size_t i = 1; i < lines.size(); ++i) {
    if (std::optional<ProblemCases> cases = decode_cases(lines[i]))
      saved.problems.push_back(std::move(*cases));
  }
  return saved;
}

}  // namespace

ResultsFile::ResultsFile(const std::string& path)
    : path_(path), journal_path_(path + ".partial"), output_(path) {
  const Descriptor journal(open(journal_path_.c_str(), O_WRONLY | O_CLOEXEC));
  if (journal.get() >= 0 && lockf(journal.get(), F_TEST, 0) != 0 && (errno == EACCES || errno == EAGAIN)) {
    throw UsageError("another sweep is writing " + in_quotes(path));
  }
}

std::optional<SavedResults> ResultsFile::recover(const std::string& context) const {
  if (!output_.is_regular_file()) throw UsageError("--resume needs --out to be a regular file");
  const bool has_journal = file_exists(journal_path_);
  if (!has_journal && !file_exists(path_)) return std::nullopt;
  std::optional<SavedResults> saved =
      has_journal ? read_journal(journal_path_) : decode_results(read_file(path_));
  const std::string obstacle =
      saved ? obstacle_to_resuming(saved->context, context) : "it is not a results file of this release";
  if (!obstacle.empty()) {
    throw UsageError("cannot resume from " + in_quotes(has_journal ? journal_path_ : path_) + ": " +
                     obstacle);
  }
  return saved;
}

void ResultsFile::begin(const SavedResults& so_far) {
  if (!output_.is_regular_file()) return;
  if (so_far.problems.empty() && file_exists(journal_path_) &&
      !read_journal(journal_path_).problems.empty()) {
    const std::string kept = journal_path_ + ".old";
    if (rename(journal_path_.c_str(), kept.c_str()) != 0) throw_file_error("cannot write", kept);
    print_diagnostic("starting afresh without --resume; the unfinished sweep is kept as " + in_quotes(kept));
  }
  std::string text = so_far.context + "\n";
  for (const ProblemCases& cases : so_far.problems) text += encode_cases(cases) + "\n";
  write_file(journal_path_, text);
  journal_ = Descriptor(open(journal_path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
  if (journal_.get() < 0) throw_file_error("cannot write", journal_path_);
  [[maybe_unused]] const int not_every_file_system_locks = lockf(journal_.get(), F_TLOCK, 0);
}

void ResultsFile::add(const ProblemCases& cases) {
  if (journal_.get() < 0) return;
  if (!write_all(journal_.get(), encode_cases(cases) + "\n")) throw_file_error("cannot write", journal_path_);
  // The write survives a kill. Surviving a power cut takes a sync, which is too slow to do every time.
  if (monotonic_seconds() - last_synced_ < 5) return;
  if (fdatasync(journal_.get()) != 0) throw_file_error("cannot write", journal_path_);
  last_synced_ = monotonic_seconds();
}

void ResultsFile::finish(const std::string& context, const std::vector<ProblemCases>& problems) {
  output_.write(encode_results(context, problems));
  output_.commit();
  abandon();
}

void ResultsFile::abandon() {
  if (journal_.get() >= 0) unlink(journal_path_.c_str());
}

}  // namespace twiddle::bench
