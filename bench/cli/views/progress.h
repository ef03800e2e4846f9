// Progress on standard error: a bar on a terminal, and elsewhere a line now and then.
#pragma once

#include <string>

namespace twiddle::bench {

class Progress {
 public:
  /// Costs are guesses in seconds. How they compare with the time really taken gives the time left.
  void begin(double total_cost);
  ~Progress() { clear(); }

  void start(const std::string& place, const std::string& problem, double cost);
  void show(const std::string& kernel);

  /// Makes room for other output.
  void clear();

 private:
  double seconds_left(double now) const;

  bool on_terminal_ = false;
  double total_cost_ = 0;
  double began_ = 0;
  std::string place_, problem_;
  double problem_began_ = 0;
  double problem_cost_ = 0;
  double finished_cost_ = 0;
  double last_shown_ = 0;
  bool is_drawn_ = false;
};

}  // namespace twiddle::bench
