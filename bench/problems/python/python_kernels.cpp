#include "bench/problems/python/python_kernels.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <type_traits>

#include "bench/problems/python/interpreter.h"
#include "bench/support/clock.h"
#include "bench/support/locations.h"
#include "reference/plugins.h"

namespace twiddle::bench {
namespace {

struct PythonPeer {
  const char* name;
  const char* module;
};

constexpr std::array<PythonPeer, 3> python_peers = {
    {{"numpy", "numpy"}, {"scipy", "scipy"}, {"ducc", "ducc0"}}};

bool is_named_in(const PythonPeer& peer, const std::vector<std::string>& names) {
  return std::find(names.begin(), names.end(), peer.name) != names.end();
}

/// The host's number for a kernel that does nothing.
constexpr int idle_python_kernel = 0;

/// As a file's KERNELS spell it.
std::string python_kind(Kind kind, Subject subject) {
  return std::string(name(kind)) + (subject == Subject::image ? "2d" : "");
}

/// The fields of `Problem` in twiddle_plugins/binding.py.
std::string python_request(int kernel, const Problem& problem) {
  std::vector<std::size_t> shape, in_shape, out_shape, axes, taps;
  if (is_transform(problem.kind)) {
    for (const Dimension& dimension : layout_of(problem)) {
      if (dimension.transformed) axes.push_back(shape.size());
      shape.push_back(dimension.n);
      in_shape.push_back(dimension.in_length);
      out_shape.push_back(dimension.out_length);
    }
  } else {
    const auto lengths = [](const Shape& given) {
      return std::vector<std::size_t>(given.begin(), given.end());
    };
    shape = in_shape = lengths(shape_of(problem));
    out_shape = lengths(conv_output_shape(problem));
    taps = lengths(taps_shape(problem));
  }
  const char* undivided =
      is_inverse(problem.kind) && problem.scaling == Scaling::unscaled ? "forward" : "backward";
  return nlohmann::json{{"kernel", kernel},
                        {"kind", python_kind(problem.kind, subject_of(problem))},
                        {"shape", shape},
                        {"in_shape", in_shape},
                        {"out_shape", out_shape},
                        {"axes", axes},
                        {"single", problem.precision == Precision::f32},
                        {"complex_in", has_complex_input(problem)},
                        {"complex_out", has_complex_output(problem)},
                        {"norm", problem.scaling == Scaling::ortho ? "ortho" : undivided},
                        {"workers", problem.threads},
                        {"taps", taps},
                        {"mode", name(problem.mode)}}
      .dump();
}

template <class T>
class PythonPlan final : public Plan<T> {
 public:
  PythonPlan(int kernel, Problem problem, std::span<const T> fixed_operand, std::string description)
      : call_([&] {
          problem.precision = std::is_same_v<T, float> ? Precision::f32 : Precision::f64;
          return PythonFunction("plan").function_for(python_request(kernel, problem));
        }()),
        description_(std::move(description)) {
    if (problem.fixed) fixed_operand_.assign(fixed_operand.begin(), fixed_operand.end());
  }

  void execute(const Arrays<T>& arrays) const override {
    const auto fault =
        call_(arrays.in, fixed_operand_.empty() ? arrays.operand : fixed_operand_.data(), arrays.out);
    if (!fault) return;
    constexpr std::string_view declined = "declined: ";
    if (fault->starts_with(declined)) throw Unsupported(fault->substr(declined.size()));
    throw NumericalError(*fault);
  }

  std::string describe() const override { return description_; }

 private:
  PythonFunction call_;
  std::string description_;
  std::vector<T> fixed_operand_;
};

/// It has no kinds if the entry has none for that subject.
Kernel python_kernel(const nlohmann::json& entry, Subject subject) {
  const int number = entry.at("number");
  const std::string kernel_name = entry.at("name");
  const std::string cost = "Python, which adds " + python_call_cost() + " a call";
  constexpr Support native = Support::native;
  Kernel kernel{.name = kernel_name,
                .summary = entry.at("summary").get<std::string>() + " (" + cost + ")",
                .features = {.scaling = native,
                             .in_place = Support::none,
                             .batch = native,
                             .two_dimensions = native,
                             .threads = native,
                             .shapes = native,
                             .strides = Support::none},
                .refusal =
                    [number](const Problem& problem) {
                      return PythonFunction("refusal").text_for(python_request(number, problem));
                    },
                .planners = uncounted_planners(
                    [number, description = kernel_name + "(" + cost + ")"]<class T>(
                        const Problem& problem, const PlanOptions<T>& options) -> PlanPtr<T> {
                      return std::make_unique<PythonPlan<T>>(number, problem, options.operand, description);
                    }),
                .library = {.name = kernel_name, .version = entry.at("version")},
                .subject = subject};
  for (const Kind kind : all_kinds()) {
    const auto& kinds = entry.at("kinds");
    if (std::find(kinds.begin(), kinds.end(), python_kind(kind, subject)) != kinds.end())
      kernel.kinds.push_back(kind);
  }
  return kernel;
}

}  // namespace

std::vector<std::string> python_peer_names() {
  std::vector<std::string> names;
  names.reserve(python_peers.size());
  for (const PythonPeer& peer : python_peers) names.emplace_back(peer.name);
  return names;
}

void start_python_for(const std::vector<std::string>& plugins, const std::vector<std::string>& names) {
  const bool has_plugin = std::any_of(plugins.begin(), plugins.end(), is_python_plugin);
  bool has_peer = false;
  std::vector<std::string> modules = {"numpy"};
  for (const PythonPeer& peer : python_peers) {
    if (!is_named_in(peer, names)) continue;
    has_peer = true;
    if (peer.module != modules.front()) modules.emplace_back(peer.module);
  }
  // A plugin expects its author's environment. Peers alone get the releases that scripts/setup installed.
  if (!has_plugin && !has_peer) return;
  start_interpreter(python_candidates(has_plugin ? Venv::last : Venv::first), modules);
}

std::vector<Kernel> load_python_peers(const std::vector<std::string>& names) {
  std::vector<Kernel> kernels;
  for (const PythonPeer& peer : python_peers) {
    if (!is_named_in(peer, names)) continue;
    const std::string file = scripts_folder() + "/twiddle_plugins/peers/" + peer.name + "_peer.py";
    kernels.push_back(load_python_plugin(file, {}).at(0));
  }
  return kernels;
}

std::vector<Kernel> load_python_plugin(const std::string& file, std::span<const Kernel> taken) {
  const auto reject = [&](const std::string& cause) {
    throw reference::PluginError("plugin '" + file + "': " + cause);
  };
  const auto answer = nlohmann::json::parse(PythonFunction("load").text_for(file));
  if (answer.is_string()) reject(answer.get<std::string>());
  std::vector<Kernel> kernels;
  for (const auto& entry : answer) {
    for (const Subject subject : {Subject::signal, Subject::image}) {
      Kernel kernel = python_kernel(entry, subject);
      if (!kernel.kinds.empty()) kernels.push_back(std::move(kernel));
    }
    const std::string& wanted = kernels.back().name;
    if (std::any_of(taken.begin(), taken.end(), [&](const Kernel& other) { return other.name == wanted; })) {
      reject("the kernel name '" + wanted + "' is already taken; choose another");
    }
  }
  return kernels;
}

const std::string& python_call_cost() {
  static const std::string cost = [] {
    const PythonPlan<double> idle(idle_python_kernel, {.kind = Kind::fft, .n = 1}, {}, "");
    std::array<double, 2> in{}, out{};
    constexpr int batches = 20, calls = 200;
    double least = std::numeric_limits<double>::infinity();
    for (int batch = 0; batch < batches; ++batch) {
      const double start = monotonic_seconds();
      for (int call = 0; call < calls; ++call) idle.execute({in.data(), out.data()});
      least = std::min(least, (monotonic_seconds() - start) / calls);
    }
    return fmt::format("{:.1f} us", least * 1e6);
  }();
  return cost;
}

}  // namespace twiddle::bench
