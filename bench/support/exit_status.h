// How a command ends.
#pragma once

namespace twiddle::bench {

enum class ExitStatus {
  ok = 0,
  finding = 1,       ///< Something was wrong, crashed, timed out or regressed.
  usage = 2,         ///< Bad usage or input, or nothing was run.
  inconclusive = 3,  ///< `compare` could not tell.
};

}  // namespace twiddle::bench
