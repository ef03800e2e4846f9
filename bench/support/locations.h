// Where the program's own files are: in a checkout, or in an installed prefix wherever it has been moved.
#pragma once

#include <string>
#include <vector>

namespace twiddle::bench {

std::string executable_path();

/// bench/problems/suites, or share/twiddle/suites.
std::string suites_folder();

/// peers beside the program, or lib/twiddle/peers.
std::string peers_folder();

/// The folder that holds the Python packages twiddle_report and twiddle_plugins: scripts, or share/twiddle.
std::string scripts_folder();

/// Where the checkout's .venv comes among the Pythons to try.
enum class Venv { never, first, last };

/// TWIDDLE_PYTHON alone if it is set. Otherwise each python3 on PATH, and the system's.
std::vector<std::string> python_candidates(Venv venv);

/// Sorted names, without the extension (".txt"), of the files that have it. Empty if there is no such folder.
std::vector<std::string> stems_in(const std::string& folder, const std::string& extension);

}  // namespace twiddle::bench
