// A Python inside this process, loaded when a kernel needs it. Twiddle is built without Python's headers and
// libraries: it finds the few functions that it calls, all of the stable ABI, in the user's libpython.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace twiddle::bench {

/// Starts the first of `pythons` that has a shared library and the modules, unless one runs already. It
/// starts no thread, so the process may still fork. Throws UsageError, saying what each one lacks.
void start_interpreter(const std::vector<std::string>& pythons, const std::vector<std::string>& modules);

bool interpreter_runs();

/// A callable of the running interpreter.
class PythonFunction {
 public:
  /// One of twiddle_plugins/host.py.
  explicit PythonFunction(const char* name);

  /// For a function from text to text.
  std::string text_for(const std::string& argument) const;
  /// For a function from text to a function.
  PythonFunction function_for(const std::string& argument) const;
  /// For a function of three addresses that returns None, or text.
  std::optional<std::string> operator()(const void* in, const void* operand, void* out) const;

 private:
  explicit PythonFunction(std::shared_ptr<void> object) : object_(std::move(object)) {}

  std::shared_ptr<void> object_;
};

}  // namespace twiddle::bench
