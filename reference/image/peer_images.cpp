// A peer's convolution of images: the quickest of its stock calls, and of the tiles that FFTW gets, on its
// FFT.
#include <algorithm>
#include <memory>

#include "reference/image/kernels.h"
#include "reference/image/tuned_tiles.h"
#include "reference/packed_plan.h"

namespace twiddle::reference {
namespace {

const Kernel* peer_kernel_for(const std::vector<Kernel>& peer, const Problem& problem) {
  const auto found =
      std::find_if(peer.begin(), peer.end(), [&](const Kernel& k) { return computes(k, problem); });
  return found == peer.end() ? nullptr : &*found;
}

template <class T>
PlanPtr<T> plan_peer_image(const std::vector<Kernel>& peer, const Problem& problem,
                           const PlanOptions<T>& options) {
  const PartPlanner<T> transforms = [&](Problem transform) {
    transform.threads = problem.threads;
    const Kernel* kernel = peer_kernel_for(peer, transform);
    if (kernel == nullptr) throw Unsupported("has no " + std::string(name(transform.kind)));
    PlanPtr<T> plan = make_plan<T>(*kernel, transform);
    // Converting a spectrum is no user's way, and allocates.
    if (&timed_part(*plan) != plan.get()) throw Unsupported("packs its real spectra in a layout of its own");
    return plan;
  };
  Candidates<T> candidates =
      tile_candidates(peer.front().name, peer.front().library, problem, options, transforms);
  for (const Kernel& stock : peer) {
    if (refusal(stock, problem).empty())
      candidates.emplace_back([&] { return make_plan<T>(stock, problem, options); });
  }
  return plan_quickest(problem, candidates);
}

}  // namespace

std::vector<Kernel> with_one_image_convolution(std::vector<Kernel> peer) {
  const auto convolves = [](const Kernel& kernel) { return computes(kernel, Kind::conv); };
  const Kernel* fft = peer_kernel_for(peer, {.kind = Kind::fft});
  if (fft == nullptr || std::none_of(peer.begin(), peer.end(), convolves)) return peer;

  const auto is_stock = [](const Kernel& kernel) { return kernel.subject == Subject::image; };
  const std::string own =
      std::any_of(peer.begin(), peer.end(), is_stock) ? "own filters and tiles on its " : "";
  const auto planner = [all = std::make_shared<const std::vector<Kernel>>(peer)]<class T>(
                           const Problem& problem, const PlanOptions<T>& options) {
    return plan_peer_image(*all, problem, options);
  };
  Kernel combined = with_tile_trials(
      {.name = fft->name,
       .summary = (own.empty() ? "the quickest of a few sizes of tile, on " : "the quickest of ") +
                  fft->library.name + "'s " + own + "FFT",
       .features = {.threads = fft->features.threads},
       .planners = uncounted_planners(planner),
       .library = fft->library},
      [](double points) { return 5e-8 * points; });
  std::erase_if(peer, is_stock);
  peer.push_back(std::move(combined));
  return peer;
}

}  // namespace twiddle::reference
