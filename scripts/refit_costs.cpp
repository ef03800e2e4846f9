// Times the codelets whose costs stand in kernels/simd/costs.h, in the first-level cache. scripts/refit-costs
// builds and runs it.
//
// Usage: refit_costs ISA
// Prints a line for each codelet: its constant, the index in it, the model's cycles, what one unit of the
// constant adds to them, and the nanoseconds measured.
#include <algorithm>
#include <bit>
#include <chrono>
#include <cstdio>
#include <functional>
#include <memory>
#include <numeric>
#include <vector>

#include "kernels/simd/lanes/lane_fft.h"

namespace {

using namespace twiddle;
using namespace twiddle::simd;

struct Probe {
  const char* constant;
  std::size_t index;
  double model;
  double slope;
  std::size_t units;  ///< Points or rows in one run.
  std::function<void()> run;
  double nanoseconds = impossible;
};

/// Zeros take as long as other values, and never overflow. Neighbours lie at different offsets in a page.
template <class T>
struct Memory {
  static constexpr std::size_t length = (20480 + 1344) / sizeof(T);
  alignas(line_bytes) static inline T in[3 * length] = {};
  static inline T* const out = in + length;
  static inline T* const table = out + length;
};

void add_signal_probes(const Codelets<double>& codelets, std::vector<Probe>& probes) {
  using M = Memory<double>;
  const bool wide = codelets.isa == Isa::avx512;
  const std::size_t w = codelets.lanes;
  constexpr std::size_t columns = 20;
  std::vector<std::uint32_t> order(columns);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t radix = 2; radix <= max_first_radix; ++radix) {
    if (auto* pass = codelets.first_pass[radix]) {
      const double slope = static_cast<double>(radix) / static_cast<double>(w);
      const double moving = static_cast<double>(divide_up(radix, w)) * cost::transposing(w);
      probes.push_back({wide ? "plain_avx512" : "plain", radix,
                        slope * cost::first_pass(codelets.isa, radix) + moving, slope, columns, [=] {
                          pass(M::in, Rows::of(radix, 2 * columns, false), order.data(), 0, columns, M::out,
                               nullptr);
                        }});
    }
    if (auto* pass = radix <= max_radix ? codelets.combine[radix] : nullptr) {
      const std::size_t length = (32 / radix) | 1;
      probes.push_back({wide ? "twiddled_avx512" : "twiddled", radix, cost::later_pass(codelets.isa, radix),
                        1, 3 * length * radix, [=] { pass(M::in, M::table, length, length, 3, nullptr); }});
    }
  }
}

void add_lane_probes(const Codelets<double>& codelets, std::vector<Probe>& probes) {
  using M = Memory<double>;
  const auto row = static_cast<std::ptrdiff_t>(codelets.lanes);
  for (std::size_t radix = 2; radix <= max_lane_radix; ++radix) {
    if (codelets.by_lane->plain[radix] == nullptr) continue;
    const auto fft =
        std::make_shared<LaneFft<double>>(codelets, LaneRecipe{{{radix, false, false}}}, false, 1, row, row);
    const Pitch pitch{row, offset_of(radix, row)};
    const std::size_t groups = 160 / radix;
    probes.push_back(
        {"lane_operations", radix, cost::lane_pass(codelets.isa, radix, false), 0.5, groups * radix, [=] {
           fft->run({M::in, pitch, M::out, pitch, groups}, nullptr, 0);
         }});
  }
}

/// There and back, of samples of `width` scalars.
template <class T>
void add_transpose_probe(const Codelets<T>& codelets, std::size_t width, std::vector<Probe>& probes) {
  using M = Memory<T>;
  constexpr std::size_t rows = 144;
  const std::size_t side = codelets.lanes / width;
  const Pitch pitch{offset_of(codelets.lanes, 1), 0};
  const Signals signals{side, rows * width, offset_of(rows * width, 1)};
  const LaneCodelets<T>* by_lane = codelets.by_lane;
  probes.push_back({"lane_transposes", static_cast<std::size_t>(std::countr_zero(side)),
                    cost::lane_transpose(side), 1, 2 * rows, [=] {
                      by_lane->to_lanes[width - 1]({M::in, {}, M::out, pitch, 1}, signals);
                      by_lane->from_lanes[width - 1]({M::out, pitch, M::in, {}, 1}, signals);
                    }});
}

/// All take turns, and each keeps its best, so that a busy moment harms none.
void measure(std::vector<Probe>& probes) {
  constexpr std::size_t runs = 100;
  for (int round = 0; round < 200; ++round) {
    for (Probe& probe : probes) {
      const auto start = std::chrono::steady_clock::now();
      for (std::size_t i = 0; i < runs; ++i) probe.run();
      const std::chrono::duration<double, std::nano> elapsed = std::chrono::steady_clock::now() - start;
      probe.nanoseconds =
          std::min(probe.nanoseconds, elapsed.count() / static_cast<double>(runs * probe.units));
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<Isa> isas = available_isas();
  const auto isa = std::find_if(isas.begin(), isas.end(), [&](Isa candidate) {
    return argc == 2 && (name(candidate) == argv[1] || name(Isa::best) == argv[1]);
  });
  if (isa == isas.end() || *isa == Isa::scalar) {
    std::fputs("this CPU has no such set of vector instructions\n", stderr);
    return 2;
  }
  const Codelets<double>& doubles = *targets_up_to<double>(*isa).front();
  const Codelets<float>& floats = *targets_up_to<float>(*isa).front();
  std::vector<Probe> probes;
  add_signal_probes(doubles, probes);
  add_lane_probes(doubles, probes);
  add_transpose_probe(doubles, 2, probes);
  add_transpose_probe(floats, 2, probes);
  add_transpose_probe(floats, 1, probes);
  measure(probes);
  for (const Probe& p : probes)
    std::printf("%s %zu %f %f %f\n", p.constant, p.index, p.model, p.slope, p.nanoseconds);
}
