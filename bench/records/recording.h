// A results file, Twiddle's or any Google Benchmark program's, as far as a comparison needs it.
#pragma once

#include <string>
#include <vector>

#include "bench/compare/comparison.h"

namespace twiddle::bench::compare {

struct RecordedCase {
  std::string name;
  Observation observation;
  std::vector<double> times_ns;  ///< One a repetition; only the median if the file has only aggregates.
  bool third_party = false;      ///< The kernel is an outside library's.
};

/// Text is empty, and a number 0, where the file does not say.
struct Machine {
  std::string host;
  std::string cpu_model;
  std::string caches;
  double cpus = 0;
  double steady_mhz = 0;  ///< 0 if the clock rate scales.
};

struct Recording {
  Machine machine;
  std::string command;  ///< Empty unless the file is Twiddle's, like the next three.
  std::string commit;
  std::string isa;
  std::string seed;
  std::vector<RecordedCase> cases;
};

/// Throws UsageError, with the cause, for a file that is unreadable, truncated or of another kind.
Recording read_recording(const std::string& path);

}  // namespace twiddle::bench::compare
