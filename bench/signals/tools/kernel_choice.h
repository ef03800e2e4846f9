// Which kernel computes on a user's data.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::bench {

class Catalog;

class KernelChoice {
 public:
  /// With no name, the first kernel of the plugins that takes the problem, or with no plugin either,
  /// Twiddle's own default. A peer is loaded only if it is named.
  explicit KernelChoice(const std::string& name = "", const std::vector<std::string>& plugins = {});

  /// It is a usage error if the choice has no kernel for that kind.
  const Kernel& kernel_for(const Problem& problem) const;

 private:
  std::string name_;
  std::shared_ptr<const Catalog> catalog_;  ///< Null for the default.
};

}  // namespace twiddle::bench
