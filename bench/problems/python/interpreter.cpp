#include "bench/problems/python/interpreter.h"

#include <dlfcn.h>

#include <csignal>
#include <cstddef>
#include <cstdlib>

#include "bench/support/child_process.h"
#include "bench/support/locations.h"
#include "bench/support/text.h"
#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

/// Objects are opaque pointers.
struct PythonApi {
  void* (*call)(void* function, const char* format, ...) = nullptr;
  void* (*attribute)(void* object, const char* name) = nullptr;
  const char* (*utf8)(void* text, std::ptrdiff_t* size) = nullptr;
  void (*release)(void* object) = nullptr;
  void (*print_error)() = nullptr;
  void* none = nullptr;
  void* host = nullptr;
};

PythonApi python_api;

template <class Pointer>
Pointer python_symbol(void* library, const char* name) {
  void* symbol = dlsym(library, name);
  if (symbol == nullptr) throw UsageError(std::string("Python's library lacks ") + name);
  return reinterpret_cast<Pointer>(symbol);
}

/// The host catches what users' code raises, so an exception here is the host's own.
void* python_result(void* object) {
  if (object != nullptr) return object;
  python_api.print_error();
  throw UsageError("Python failed, as shown above");
}

std::shared_ptr<void> owned_python_object(void* object) {
  return {python_result(object), python_api.release};
}

std::string python_text(void* object) {
  const std::shared_ptr<void> owner = owned_python_object(object);
  const char* text = python_api.utf8(object, nullptr);
  if (text == nullptr) python_result(nullptr);
  return text != nullptr ? text : "";
}

/// Importing `signal` makes Python catch Ctrl-C, which it would notice only when it next runs.
class KeptInterruptHandler {
 public:
  KeptInterruptHandler() { sigaction(SIGINT, nullptr, &action_); }
  KeptInterruptHandler(const KeptInterruptHandler&) = delete;
  KeptInterruptHandler& operator=(const KeptInterruptHandler&) = delete;
  ~KeptInterruptHandler() { sigaction(SIGINT, &action_, nullptr); }

 private:
  struct sigaction action_ {};
};

void embed_python(void* library, const std::string& executable) {
  PythonApi& api = python_api;
  api.call = python_symbol<decltype(api.call)>(library, "PyObject_CallFunction");
  api.attribute = python_symbol<decltype(api.attribute)>(library, "PyObject_GetAttrString");
  api.utf8 = python_symbol<decltype(api.utf8)>(library, "PyUnicode_AsUTF8AndSize");
  api.release = python_symbol<decltype(api.release)>(library, "Py_DecRef");
  api.print_error = python_symbol<decltype(api.print_error)>(library, "PyErr_Print");
  api.none = python_symbol<void*>(library, "_Py_NoneStruct");
  const auto decode = python_symbol<wchar_t* (*)(const char*, std::size_t*)>(library, "Py_DecodeLocale");
  const auto import = python_symbol<void* (*)(const char*)>(library, "PyImport_ImportModule");
  const auto decode_path = python_symbol<void* (*)(const char*)>(library, "PyUnicode_DecodeFSDefault");

  setenv("OPENBLAS_NUM_THREADS", "1", 1);  // Importing NumPy would start its threads.
  setenv("PYTHONDONTWRITEBYTECODE", "1", 1);
  const KeptInterruptHandler kept;
  // From its program's name, Python finds its virtual environment.
  python_symbol<void (*)(const wchar_t*)>(library, "Py_SetProgramName")(decode(executable.c_str(), nullptr));
  python_symbol<void (*)(int)>(library, "Py_InitializeEx")(0);
  python_result(import("signal"));

  void* path = python_result(api.attribute(python_result(import("sys")), "path"));
  python_result(
      api.call(python_result(api.attribute(path, "append")), "N", decode_path(scripts_folder().c_str())));
  api.host = python_result(import("twiddle_plugins.host"));
}

}  // namespace

bool interpreter_runs() { return python_api.host != nullptr; }

void start_interpreter(const std::vector<std::string>& pythons, const std::vector<std::string>& modules) {
  if (interpreter_runs()) return;
  constexpr int patience_seconds = 60;
  std::string faults;
  for (const std::string& python : pythons) {
    std::vector<std::string> command = {python, "-B", scripts_folder() + "/twiddle_plugins/probe.py"};
    command.insert(command.end(), modules.begin(), modules.end());
    ChildProcess probe = ChildProcess::spawn(command);
    std::vector<std::string> lines;
    for (std::string line; probe.read_line(line, patience_seconds) == LineReader::Read::line;)
      lines.push_back(line);
    std::string fault = lines.empty() ? "does not run" : lines.back();
    if (probe.wait().succeeded() && lines.size() >= 2) {
      // Extension modules take Python's symbols from the global scope.
      if (void* library = dlopen(lines.back().c_str(), RTLD_NOW | RTLD_GLOBAL)) {
        return embed_python(library, lines[lines.size() - 2]);
      }
      fault = std::string("has no shared library that loads (") + dlerror() + ")";
    }
    faults.append("\n  ").append(python).append(" ").append(fault);
  }
  throw UsageError(
      "kernels in Python need Python 3.10 or later with its shared library and " + join(modules, ", ") +
      ". scripts/setup --peers installs them, and TWIDDLE_PYTHON names a Python to use" + faults);
}

PythonFunction::PythonFunction(const char* name)
    : object_(owned_python_object(python_api.attribute(python_api.host, name))) {}

std::string PythonFunction::text_for(const std::string& argument) const {
  return python_text(python_api.call(object_.get(), "y", argument.c_str()));
}

PythonFunction PythonFunction::function_for(const std::string& argument) const {
  return PythonFunction(owned_python_object(python_api.call(object_.get(), "y", argument.c_str())));
}

std::optional<std::string> PythonFunction::operator()(const void* in, const void* operand, void* out) const {
  const auto address = [](const void* array) { return reinterpret_cast<unsigned long>(array); };
  void* result = python_api.call(object_.get(), "kkk", address(in), address(operand), address(out));
  if (result != python_api.none) return python_text(result);
  python_api.release(result);
  return std::nullopt;
}

}  // namespace twiddle::bench
