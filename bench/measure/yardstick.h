// Two fixed loops, whose times show how much of the core another program is taking.
//
// A neighbour on the core's other hardware thread slows a loop that keeps the core busy by up to half, but
// hardly one that waits for each result. The clock rate slows both alike and so drops out. It must, because a
// kernel's own wide vectors may lower it, and that is the kernel's cost.
#pragma once

namespace twiddle::bench {

class Yardstick {
 public:
  /// Adds a reading that takes so long. Does nothing for 0.
  void run(double seconds);

  /// The busy loop's time over the waiting loop's, or 0 without readings.
  double crowding() const;

 private:
  // Sums of rates, which an interruption in one reading hardly moves.
  double busy_rates_ = 0;
  double waiting_rates_ = 0;
};

}  // namespace twiddle::bench
