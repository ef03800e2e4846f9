// zita-convolver, on the calling thread.
//
// Given several partition sizes, the library starts a thread for each but the smallest. Given one, it starts
// none. So each size here has a Convproc of its own, which runs as soon as its input is whole. That spares
// the library its threads' switches, and the second frame of slack that they need, and all its work is timed.
#include <sched.h>
#include <stdio.h>  // NOLINT(modernize-deprecated-headers): the next header uses it without including it.
#include <zita-convolver.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "reference/peers/stream.h"

namespace twiddle::peers {
namespace {

constexpr std::size_t zita_shortest = Convproc::MINPART;
constexpr std::size_t zita_longest = Convproc::MAXPART;

/// The taps [begin, end) in partitions of `size`.
struct ZitaLevel {
  std::size_t size, begin, end;

  std::size_t partitions() const { return (end - begin + size - 1) / size; }
};

/// Sizes grow by `growth` up to the library's limit, for as long as the taps fill two partitions of the next.
std::vector<ZitaLevel> zita_levels(const twiddle_problem& p, std::size_t growth) {
  std::vector<ZitaLevel> levels = {{std::min(p.block & (0 - p.block), zita_longest), 0, p.taps}};
  for (;;) {
    const std::size_t next = std::min(levels.back().size * growth, zita_longest);
    if (next == levels.back().size || 3 * next > p.taps) return levels;
    levels.back().end = next;
    levels.push_back({next, next, p.taps});
  }
}

class ZitaStream final : public PeerStream {
 public:
  ZitaStream(const twiddle_problem& p, std::size_t growth, bool vector_mode)
      : levels_(zita_levels(p, growth)), engines_(levels_.size()) {
    // The library only reads them.
    auto* const taps = const_cast<float*>(static_cast<const float*>(p.fixed_operand));
    for (std::size_t i = 0; i < levels_.size(); ++i) {
      const auto size = static_cast<std::uint32_t>(levels_[i].size);
      const auto length = static_cast<std::int32_t>(levels_[i].end - levels_[i].begin);
      engines_[i].set_options(Convproc::OPT_FFTW_MEASURE | (vector_mode ? Convproc::OPT_VECTOR_MODE : 0));
      require(engines_[i].configure(1, 1, length, size, size, size, 1) == 0);
      require(engines_[i].impdata_create(0, 0, 1, taps + levels_[i].begin, 0, length) == 0);
      description += (i == 0 ? "" : ", ") + std::to_string(levels_[i].partitions()) + " x " +
                     std::to_string(size) + " taps";
    }
    if (vector_mode) description += ", vector mode";
  }

  /// Convproc::reset alone would leave the place in the input buffer as it is.
  void reset() override {
    for (Convproc& engine : engines_) {
      engine.stop_process();
      engine.check_stop();
      engine.start_process(0, SCHED_OTHER);
    }
    samples_ = 0;
  }

  void process(const void* in, void* out, std::size_t count) override {
    const std::size_t quantum = levels_[0].size;
    for (std::size_t at = 0; at < count; at += quantum, samples_ += quantum)
      process_quantum(static_cast<const float*>(in) + at, static_cast<float*>(out) + at,
                      std::min(quantum, count - at));
  }

 private:
  void process_quantum(const float* in, float* out, std::size_t count) {
    const std::size_t quantum = levels_[0].size;
    std::fill_n(std::copy_n(in, count, engines_[0].inpdata(0)), quantum - count, 0.0F);
    engines_[0].process(true);
    std::copy_n(engines_[0].outdata(0), count, out);
    // A later level's taps begin one partition late, so the outputs of its last input are due now.
    for (std::size_t i = 1; i < levels_.size(); ++i) {
      const std::size_t filled = samples_ & (levels_[i].size - 1);
      const float* const due = engines_[i].outdata(0) + filled;
      for (std::size_t j = 0; j < count; ++j) out[j] += due[j];
      std::copy_n(in, count, engines_[i].inpdata(0) + filled);
      if (filled + count == levels_[i].size) engines_[i].process(true);
    }
  }

  std::vector<ZitaLevel> levels_;
  std::vector<Convproc> engines_;
  std::size_t samples_ = 0;
};

const char* zita_version() {
  static const std::string text =
      std::to_string(zita_convolver_major_version()) + "." + std::to_string(zita_convolver_minor_version());
  return text.c_str();
}

template <std::size_t Growth>
const char* zita_refusal(const twiddle_problem* p) {
  if (p->precision != 32) return "computes in f32 only";
  if (p->block % zita_shortest != 0) return "would delay its output unless the block is a multiple of 64";
  const std::size_t partitions = zita_levels(*p, Growth).back().partitions();
  if (Growth == 1 && partitions > 64) return "is slow with so many partitions of one size";
  return partitions > 0xffff ? "takes at most 65535 partitions" : nullptr;
}

template <std::size_t Growth>
double zita_work(const twiddle_problem* p) {
  double for_a_sample = 0;
  for (const ZitaLevel& level : zita_levels(*p, Growth))
    for_a_sample += 3 * std::log2(2 * level.size) + 2 * static_cast<double>(level.partitions());
  return static_cast<double>(p->n) * for_a_sample;
}

template <std::size_t Growth, bool VectorMode>
twiddle_kernel zita_kernel() {
  return peer_stream_kernel(
      {"zita", "zita-convolver", zita_version, nullptr},
      {.refusal = zita_refusal<Growth>,
       .work = zita_work<Growth>,
       .summary = "zita-convolver on one thread, with the quickest of several partitionings",
       // FFTW measures two transforms for each size.
       .planning_seconds =
           [](const twiddle_problem* p) { return 0.5 * std::log2(std::min(p->taps, zita_longest) + 1); }},
      []<class T>(const twiddle_problem& p) -> PeerPlanPtr {
        return std::make_unique<ZitaStream>(p, Growth, VectorMode);
      });
}

// Whether vector mode pays depends on how the library was compiled.
const twiddle_kernel zita_kernels[] = {
    zita_kernel<4, true>(),  zita_kernel<8, true>(),  zita_kernel<16, true>(),  zita_kernel<1, true>(),
    zita_kernel<4, false>(), zita_kernel<8, false>(), zita_kernel<16, false>(), zita_kernel<1, false>(),
};

}  // namespace
}  // namespace twiddle::peers

TWIDDLE_PLUGIN(twiddle::peers::zita_kernels)
