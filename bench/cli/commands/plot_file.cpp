#include "bench/cli/commands/plot_file.h"

#include <unistd.h>

#include <cstdlib>

#include "bench/cli/python.h"
#include "bench/signals/files/errors.h"
#include "bench/signals/files/writer.h"

namespace twiddle::bench {
namespace {

class ScratchFile {
 public:
  explicit ScratchFile(const std::string& extension) {
    const char* folder = std::getenv("TMPDIR");
    path_ =
        fmt::format("{}/twiddle-XXXXXX.{}", folder != nullptr && *folder != 0 ? folder : P_tmpdir, extension);
    const Descriptor made(mkstemps(path_.data(), static_cast<int>(extension.size()) + 1));
    if (made.get() < 0) throw_file_error("cannot write", path_);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace

bool is_plot_path(const std::string& path) {
  const std::string extension = file_extension(path);
  return extension == "svg" || extension == "png" || extension == "pdf";
}

void require_plottable(std::size_t channels, std::size_t most) {
  if (channels > most)
    reject("this plot shows at most {} channels, not {}; --column picks some", most, channels);
}

PlotFile::PlotFile(const std::string& path) : extension_(file_extension(path)), file_(path) {}

ExitStatus PlotFile::draw(const std::string& module, const std::string& data) {
  const ScratchFile source("json");
  const ScratchFile figure(extension_);
  write_file(source.path(), data);
  const ExitStatus status = run_python_module(module, {source.path(), figure.path()});
  if (status != ExitStatus::ok) return status;
  file_.write(read_file(figure.path()));
  file_.commit();
  return status;
}

}  // namespace twiddle::bench
