// The file behind --out. While a sweep runs, what each visit to a problem finds is added to FILE.partial,
// which
// --resume reads after a kill. FILE itself is replaced in one step at the end. Failures throw UsageError.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bench/problems/settings.h"
#include "bench/records/case.h"
#include "bench/support/files.h"

namespace twiddle::bench {

struct SavedResults {
  std::string context;
  std::vector<ProblemCases> problems;
};

class ResultsFile {
 public:
  /// Finds out whether the path can be written, and changes nothing yet.
  ResultsFile(const std::string& path, ResultsFormat format);

  /// What an earlier sweep to this path measured, if there was one. Refuses one that does not fit `context`.
  std::optional<SavedResults> recover(const std::string& context) const;

  /// Returns where it has put another sweep's unfinished results, if it found any.
  std::optional<std::string> begin(const SavedResults& so_far);
  /// `before` is how the cases stood when they were last added, or empty.
  void add(const ProblemCases& cases, const ProblemCases& before);
  /// A table cannot be read back, so beside one that is not complete the journal stays.
  void finish(const std::string& context, const std::vector<ProblemCases>& problems, bool complete);

  bool would_replace_a_file() const { return output_.is_regular_file() && file_exists(path_); }
  /// Leaves an earlier file as it is.
  void abandon();

 private:
  std::string path_;
  std::string journal_path_;
  ResultsFormat format_;
  OutputFile output_;
  Descriptor journal_;
  double last_synced_ = 0;
};

}  // namespace twiddle::bench
