// A complex transform with one signal in each lane, by decimation in time.
//
// Every butterfly finds its rows through a table of offsets. So the digit reversal, the inverse's reversed
// input, and the index maps that spare coprime factors their twiddles all cost nothing more. The first pass
// reads the input and the last writes the output. Between them the rows lie in one piece, so a pitch that is
// a power of two crowds the cache's sets in those two passes only.
#pragma once

#include <cstdlib>
#include <string>
#include <vector>

#include "kernels/simd/costs.h"
#include "kernels/simd/lanes/lane_codelets.h"
#include "kernels/simd/tables.h"

namespace twiddle::simd {

constexpr std::ptrdiff_t offset_of(std::size_t index, std::ptrdiff_t stride) {
  return static_cast<std::ptrdiff_t>(index) * stride;
}

struct LaneRecipe {
  struct Pass {
    std::size_t radix;
    bool twiddled;
    bool scales;
  };
  std::vector<Pass> passes;
  double cycles = impossible;  ///< For each row.

  /// That the passes need for one group.
  std::size_t work_rows() const;
  /// "8 x 15"
  std::string describe() const;
};

/// The rows of a caller's array that the first pass reads and the last writes.
struct OuterRows {
  /// Each is 0 where crowding does not matter: behind a buffer, or when waiting for memory.
  std::ptrdiff_t in_pitch = 0;
  std::ptrdiff_t out_pitch = 0;
  bool stream = false;  ///< They are not in cache.

  std::size_t widest_radix() const { return stream ? cost::widest_streaming_radix : max_lane_radix; }
};

/// What such a pass of a transform of n rows loses to the cache's sets, for each row.
template <class T>
double crowding(const Codelets<T>& codelets, std::size_t n, std::size_t radix, std::ptrdiff_t pitch) {
  const std::size_t apart = n / radix * static_cast<std::size_t>(std::abs(pitch)) * sizeof(T);
  return pitch == 0 ? 0 : cost::lane_crowding(codelets.isa, radix, apart);
}

template <class T>
LaneRecipe lane_recipe(const Codelets<T>& codelets, std::size_t n, bool scaled, const OuterRows& rows);

template <class T>
class LaneFft {
 public:
  /// The pitches are those of the rows.
  LaneFft(const Codelets<T>& codelets, const LaneRecipe& recipe, bool inverse, long double scale,
          std::ptrdiff_t in_pitch, std::ptrdiff_t out_pitch);

  /// In or out of place.
  void run(const Groups<T>& groups, T* work, std::ptrdiff_t work_group) const {
    const Stage& last = stages_.back();
    if (stages_.size() == 1) return last.codelet(last.pass, groups);
    const Stage& first = stages_.front();
    const Pitch pitch{0, work_group};
    first.codelet(first.pass,
                  {groups.in, groups.from, work, pitch, groups.count, groups.fetch_in, false, groups.ahead});
    if (stages_.size() > 2) {
      for (std::size_t group = 0; group < groups.count; ++group)
        join(stages_.size() - 1, work + offset_of(group, work_group), groups.ahead);
    }
    last.codelet(last.pass,
                 {work, pitch, groups.out, groups.to, groups.count, false, groups.fetch_out, groups.ahead});
  }

 private:
  struct Stage {
    typename LaneCodelets<T>::Pass* codelet = nullptr;
    LanePass<T> pass;
    std::ptrdiff_t block = 0;  ///< From one of the transforms that it joins to the next.
    std::vector<std::ptrdiff_t> offsets;
    Table<T> twiddles;
    std::vector<T> roots;
  };

  /// Makes, depth first, the transforms that the pass `level` joins.
  void join(std::size_t level, T* rows, Lookahead* ahead) const;

  std::vector<Stage> stages_;
};

}  // namespace twiddle::simd
