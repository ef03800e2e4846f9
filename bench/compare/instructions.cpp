#include "bench/compare/instructions.h"

#include <cstdlib>
#include <filesystem>

#include "bench/compare/pairs.h"
#include "bench/compare/side.h"
#include "bench/support/files.h"
#include "bench/support/text.h"

namespace twiddle::bench::compare {
namespace {

constexpr double valgrind_slowdown = 20;

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(std::filesystem::temp_directory_path() / "twiddle-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw_file_error("cannot create", path_);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path path() const { return path_; }

 private:
  std::string path_;
};

// Callgrind writes one numbered file each time that the worker passes a mark.
class DumpFolder {
 public:
  // Valgrind reads % in a file name as a placeholder.
  std::string file_pattern() const { return join(split(folder_.path().string(), '%'), "%%") + "/dump"; }

  // The instructions between the last two marks. Empties the folder.
  std::optional<double> take_last_count() const {
    std::uint64_t last = 0;
    std::string dump;
    for (const auto& file : std::filesystem::directory_iterator(folder_.path())) {
      const std::uint64_t number = parse_whole_number(split(file.path().string(), '.').back()).value_or(0);
      if (number > last) {
        last = number;
        dump = read_file(file.path());
      }
      std::filesystem::remove(file.path());
    }
    for (const std::string_view line : split(dump, '\n')) {
      if (line.starts_with("totals:")) return parse_number(trimmed(line.substr(line.find(':') + 1)));
    }
    return std::nullopt;
  }

 private:
  TemporaryFolder folder_;
};

/// Valgrind gives up on debug information that it cannot read, such as Clang's DWARF 5 before its
/// release 3.20. The copy has links to the original's neighbours, which it may look for beside itself.
std::string copy_without_debug_information(const std::string& file, const TemporaryFolder& folder) {
  const std::filesystem::path original = std::filesystem::canonical(file);
  const std::filesystem::path copy = folder.path() / original.filename();
  std::error_code unreadable;
  for (const auto& neighbour : std::filesystem::directory_iterator(original.parent_path(), unreadable)) {
    if (neighbour != original)
      std::filesystem::create_symlink(neighbour, folder.path() / neighbour.path().filename());
  }
  if (!run_process({"objcopy", "--strip-debug", original, copy}, true).succeeded()) {
    throw UsageError("objcopy could not copy it without debug information");
  }
  return copy;
}

void count_cases(const std::vector<Case*>& cases, const std::string& file, Settings settings, bool head) {
  const DumpFolder folder;
  settings.timeout_seconds *= valgrind_slowdown;
  Side side(file, settings,
            {"valgrind", "--tool=callgrind", "--quiet", "--vgdb=no", "--trace-children=yes",
             "--dump-before=getppid", "--callgrind-out-file=" + folder.file_pattern()});
  for (Case* subject : cases) {
    if (is_threaded(*subject)) {
      subject->doubt = settings.timing ? "" : "waiting threads execute no fixed number of instructions";
      continue;
    }
    Reply answer = side.ask(query_about(*subject, "prepare"));
    if (answer.ok()) answer = side.ask({.request = "mark"});
    const std::optional<double> count = folder.take_last_count();
    if (answer.ok() && count) {
      (head ? subject->head : subject->base).value().instructions = count;
    } else {
      subject->doubt = std::string(head ? "head" : "base") +
                       " under Valgrind: " + (answer.ok() ? "Callgrind wrote no count" : answer.reason);
    }
  }
}

/// The side has started without Valgrind already, so a failure to start now is not its fault.
void count_side(const std::vector<Case*>& cases, const Settings& settings, bool head) {
  const std::string& file = head ? settings.head : settings.base;
  try {
    count_cases(cases, file, settings, head);
  } catch (const UsageError&) {
    try {
      const TemporaryFolder folder;
      count_cases(cases, copy_without_debug_information(file, folder), settings, head);
    } catch (const UsageError& error) {
      throw UsageError("Valgrind cannot run " + in_quotes(file) +
                       ", which runs without it. Try building it with " +
                       "-gdwarf-4 or without -g. The last attempt: " + error.what());
    }
  }
}

}  // namespace

void require_valgrind() {
  try {
    if (run_process({"valgrind", "--version"}, true).succeeded()) return;
  } catch (const UsageError& error) {
    throw UsageError(std::string("--instructions needs Valgrind (Debian's package valgrind): ") +
                     error.what());
  }
  throw UsageError("--instructions needs Valgrind, and `valgrind --version` fails");
}

void count_instructions(const std::vector<Case*>& cases, const Settings& settings) {
  for (const bool head : {false, true}) count_side(cases, settings, head);
}

}  // namespace twiddle::bench::compare
