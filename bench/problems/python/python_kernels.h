// Kernels that are Python functions: users' plugins, and the peers numpy, scipy and ducc.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "twiddle/kernel.h"

namespace twiddle::bench {

inline bool is_python_plugin(const std::string& file) { return file.ends_with(".py"); }

std::vector<std::string> python_peer_names();

/// Starts a Python that suits all those of the plugins and named kernels that need one, if any does.
/// Throws UsageError if there is none. It precedes the functions below.
void start_python_for(const std::vector<std::string>& plugins, const std::vector<std::string>& names);

/// The peers among `names`. Starting Python is slow, so they are never loaded unasked.
std::vector<Kernel> load_python_peers(const std::vector<std::string>& names);

/// Throws reference::PluginError as load_plugin does, with the traceback of an exception.
std::vector<Kernel> load_python_plugin(const std::string& file, std::span<const Kernel> taken);

/// What a call of a function that does nothing costs here: "0.8 us". Measured once.
const std::string& python_call_cost();

}  // namespace twiddle::bench
