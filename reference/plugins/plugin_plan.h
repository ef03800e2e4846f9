// Plans that call a plugin, and the translation of problems and strings across its C interface.
#pragma once

#include <string>

#include "twiddle/kernel.h"
#include "twiddle/plugin.h"

namespace twiddle::reference {

/// Unscaled, unless the entry declares that scaling.
twiddle_problem plugin_problem(const twiddle_kernel& entry, const Problem& problem);

inline bool has_own_layout(const twiddle_kernel& entry) {
  return entry.pack != nullptr || entry.unpack != nullptr;
}

/// A copy on one line, without control characters. "" for null.
std::string plugin_text(const char* text);

/// Throws Unsupported if the plugin declines. For an entry with its own layout, returns a PackedPlan,
/// which includes the scaling.
template <class T>
PlanPtr<T> plan_with_plugin(const twiddle_kernel& entry, const Problem& problem,
                            const PlanOptions<T>& options);

}  // namespace twiddle::reference
