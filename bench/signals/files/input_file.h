// A file or standard input, open for reading at any position.
#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>

namespace twiddle::bench {

class InputFile {
 public:
  /// "-" is standard input. A pipe is first copied to an unnamed temporary file. Failure is a usage error.
  explicit InputFile(const std::string& path);

  std::size_t size() const { return size_; }
  int descriptor() const { return fileno(file_.get()); }

  /// Fewer than `count` only at the end of the file.
  std::string bytes(std::size_t first, std::size_t count) const;
  std::string head(std::size_t count) const { return bytes(0, count); }

 private:
  struct Close {
    void operator()(std::FILE* file) const {
      if (file != stdin) std::fclose(file);
    }
  };

  void copy_to_temporary_file();

  std::unique_ptr<std::FILE, Close> file_;
  std::size_t size_ = 0;
};

}  // namespace twiddle::bench
