// Progress on standard error: a bar on a terminal, and elsewhere a line now and then.
#pragma once

#include <cstddef>
#include <string>

namespace twiddle::bench {

class Progress {
 public:
  /// Costs are guesses in seconds. How they compare with the time really taken gives the time left.
  Progress(std::size_t problems, double total_cost);
  ~Progress() { clear(); }

  void start(const std::string& problem, double cost);
  void show(const std::string& kernel);

  /// Makes room for other output.
  void clear();

 private:
  double seconds_left(double now) const;

  const bool on_terminal_;
  const std::size_t problems_;
  const double total_cost_;
  const double began_;
  std::size_t started_ = 0;
  std::string problem_;
  double problem_began_ = 0;
  double problem_cost_ = 0;
  double finished_cost_ = 0;
  double last_shown_;
  bool is_drawn_ = false;
};

}  // namespace twiddle::bench
