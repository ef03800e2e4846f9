#include "bench/compare/operand.h"

#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "bench/problems/python/python_kernels.h"
#include "bench/support/files.h"

namespace twiddle::bench::compare {

Operand identify_operand(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) throw_file_error("cannot open", path);
  if (!S_ISREG(status.st_mode)) return Operand::results_file;  // A pipe can be read only once.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  ElfW(Ehdr) header{};
  if (file.get() < 0 || read(file.get(), &header, sizeof header) < 0) throw_file_error("cannot read", path);
  const bool is_script = std::memcmp(header.e_ident, "#!", 2) == 0;
  // An executable script may speak the protocol, whatever its language.
  if (is_python_plugin(path) && !(is_script && access(path.c_str(), X_OK) == 0)) return Operand::plugin;
  if (is_script) return Operand::program;
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) return Operand::results_file;
  if (header.e_type == ET_EXEC) return Operand::program;

  // A position-independent program is a shared object too, but names its loader.
  for (std::size_t i = 0; i < header.e_phnum; ++i) {
    ElfW(Phdr) segment{};
    const auto offset = static_cast<off_t>(header.e_phoff + i * sizeof segment);
    if (pread(file.get(), &segment, sizeof segment, offset) > 0 && segment.p_type == PT_INTERP)
      return Operand::program;
  }
  return Operand::plugin;
}

std::string describe_operand(Operand operand) {
  if (operand == Operand::results_file) return "neither a program nor a plugin";
  return operand == Operand::program ? "a program" : "a plugin";
}

}  // namespace twiddle::bench::compare
