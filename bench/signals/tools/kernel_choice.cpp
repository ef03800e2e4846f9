#include "bench/signals/tools/kernel_choice.h"

#include "bench/problems/catalog.h"
#include "bench/signals/files/errors.h"
#include "twiddle/twiddle.h"

namespace twiddle::bench {

KernelChoice::KernelChoice(const std::string& name, const std::vector<std::string>& plugins) : name_(name) {
  if (name.empty() && plugins.empty()) return;
  std::vector<std::string> wanted;
  if (!name.empty()) wanted.push_back(name);
  catalog_ = std::make_shared<Catalog>(CatalogOptions{.plugins = plugins, .wanted = wanted});
}

const Kernel& KernelChoice::kernel_for(const Problem& problem) const {
  if (!catalog_) return default_kernel(problem.kind, subject_of(problem));
  if (!name_.empty()) return catalog_->get(name_, problem);
  for (const Kernel* kernel : catalog_->kernels_for(problem)) {
    if (catalog_->is_from_plugin(*kernel) && refusal(*kernel, problem).empty()) return *kernel;
  }
  reject("no kernel of the plugin takes {}", to_string(problem));
}

}  // namespace twiddle::bench
