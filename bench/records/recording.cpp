#include "bench/records/recording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "bench/support/files.h"
#include "bench/support/text.h"

namespace twiddle::bench::compare {
namespace {

using Document = nlohmann::json;

// Google Benchmark writes NaN and Infinity bare, which is not JSON.
std::string with_non_finite_as_null(std::string_view text) {
  std::string result;
  bool in_string = false;
  while (!text.empty()) {
    std::size_t length = in_string && text[0] == '\\' ? std::min<std::size_t>(2, text.size()) : 1;
    std::string_view piece = text.substr(0, length);
    if (text[0] == '"') in_string = !in_string;
    for (const std::string_view word :
         {"NaN", "-NaN", "Infinity", "-Infinity", "nan", "-nan", "inf", "-inf"}) {
      if (in_string || !text.starts_with(word)) continue;
      length = word.size();
      piece = "null";
    }
    result += piece;
    text.remove_prefix(length);
  }
  return result;
}

Document parse_document(const std::string& raw) {
  if (trimmed(raw).empty()) throw UsageError("it is empty");
  const std::string text = with_non_finite_as_null(raw);
  try {
    return Document::parse(text);
  } catch (const Document::parse_error& error) {
    if (error.byte > text.size()) throw UsageError("it is truncated: the JSON ends too early");
    const std::string_view before = std::string_view(text).substr(0, error.byte);
    throw UsageError(
        fmt::format("it is not JSON (line {}); Google Benchmark writes that with --benchmark_out=FILE",
                    1 + std::count(before.begin(), before.end(), '\n')));
  }
}

// The member if it is present and not null. A wrong type is an error, so that nothing is misread in silence.
const Document* member(const Document& object, const char* key, bool (Document::*has_type)() const noexcept) {
  const auto found = object.find(key);
  if (found == object.end() || found->is_null()) return nullptr;
  if (!((*found).*has_type)())
    throw UsageError(fmt::format("'{}' is an unexpected {}", key, found->type_name()));
  return &*found;
}

std::string text_at(const Document& object, const char* key) {
  const Document* value = member(object, key, &Document::is_string);
  return value != nullptr ? value->get<std::string>() : "";
}

std::optional<double> number_at(const Document& object, const char* key) {
  const Document* value = member(object, key, &Document::is_number);
  return value != nullptr ? std::optional(value->get<double>()) : std::nullopt;
}

bool flag_at(const Document& object, const char* key) {
  const Document* value = member(object, key, &Document::is_boolean);
  return value != nullptr && value->get<bool>();
}

const Document& list_at(const Document& object, const char* key) {
  static const Document none = Document::array();
  const Document* value = member(object, key, &Document::is_array);
  return value != nullptr ? *value : none;
}

const Document& object_at(const Document& object, const char* key) {
  static const Document none = Document::object();
  const Document* value = member(object, key, &Document::is_object);
  return value != nullptr ? *value : none;
}

Machine machine_of(const Document& context) {
  std::vector<std::string> caches;
  for (const Document& cache : list_at(context, "caches")) {
    caches.push_back(format_bytes(number_at(cache, "size").value_or(0)));
  }
  return {.host = text_at(context, "host_name"),
          .cpu_model = text_at(context, "cpu_model"),
          .caches = join(caches, ", "),
          .cpus = number_at(context, "num_cpus").value_or(0),
          .steady_mhz =
              flag_at(context, "cpu_scaling_enabled") ? 0 : number_at(context, "mhz_per_cpu").value_or(0)};
}

// Nothing if the row's time is absent, zero or not finite.
std::optional<double> nanoseconds_of(const Document& row) {
  static const std::unordered_map<std::string, double> units = {
      {"", 1}, {"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}};
  const std::string unit = text_at(row, "time_unit");
  if (!units.contains(unit)) throw UsageError("it has the unknown time unit " + in_quotes(unit));
  const double time = number_at(row, "real_time").value_or(0) * units.at(unit);
  return time > 0 && std::isfinite(time) ? std::optional(time) : std::nullopt;
}

class CaseCollector {
 public:
  void add_case(const Document& entry, const Document& kernels) {
    const std::string problem = text_at(entry, "problem");
    const std::string kernel = text_at(entry, "kernel");
    const std::string status = text_at(entry, "status");
    if (problem.empty() || kernel.empty() || status.empty()) {
      throw UsageError("a case lacks its problem, kernel or status");
    }
    RecordedCase& recorded = named(problem + "/" + kernel);
    const Document& about = object_at(kernels, kernel.c_str());
    recorded.third_party = about.contains("library") && !flag_at(about, "plugin");
    recorded.observation = {
        .status = status, .reason = text_at(entry, "reason"), .error = number_at(entry, "error")};
    const auto adds = number_at(entry, "adds");
    const auto muls = number_at(entry, "muls");
    if (adds && muls && !flag_at(entry, "self_reported")) recorded.observation.operations = *adds + *muls;
  }

  void add_row(const Document& row) {
    if (row.contains("big_o") || row.contains("rms")) return;
    const bool aggregate = text_at(row, "run_type") == "aggregate";
    const std::string name = text_at(row, aggregate ? "run_name" : "name");
    if (name.empty()) throw UsageError("a row of 'benchmarks' has no name");
    RecordedCase& recorded = named(name);
    if (flag_at(row, "error_occurred")) {
      recorded.observation = {.status = "failed", .reason = text_at(row, "error_message")};
    } else if (flag_at(row, "skipped")) {
      if (recorded.observation.ok())
        recorded.observation = {.status = "skipped", .reason = text_at(row, "skip_message")};
    } else if (const auto time = nanoseconds_of(row); time && !aggregate) {
      recorded.times_ns.push_back(*time);
    } else if (time && text_at(row, "aggregate_name") == "median") {
      medians_[name] = *time;
    }
  }

  std::vector<RecordedCase> take() {
    for (const auto& [name, median] : medians_) {
      if (named(name).times_ns.empty()) named(name).times_ns = {median};
    }
    return std::move(cases_);
  }

 private:
  RecordedCase& named(const std::string& name) {
    const auto [entry, is_new] = positions_.emplace(name, cases_.size());
    if (is_new) cases_.push_back({.name = name});
    return cases_[entry->second];
  }

  std::vector<RecordedCase> cases_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::unordered_map<std::string, double> medians_;
};

Recording recording_of(const Document& document) {
  if (!document.contains("benchmarks")) throw UsageError("it is JSON, but has no list of 'benchmarks'");
  const Document& context = object_at(document, "context");
  Recording recording{.machine = machine_of(context)};
  CaseCollector collector;
  if (const auto format = number_at(context, "twiddle_format")) {
    if (*format != 1)
      throw UsageError(fmt::format("its format, {}, needs a later release of Twiddle", *format));
    recording.command = text_at(context, "command");
    recording.commit = text_at(context, "commit");
    recording.isa = text_at(context, "isa");
    if (const Document* seed = member(context, "seed", &Document::is_number)) recording.seed = seed->dump();
    for (const Document& entry : list_at(document, "cases"))
      collector.add_case(entry, object_at(context, "kernels"));
  }
  for (const Document& row : list_at(document, "benchmarks")) collector.add_row(row);
  recording.cases = collector.take();
  if (recording.cases.empty()) throw UsageError("it holds no benchmark");
  return recording;
}

}  // namespace

Recording read_recording(const std::string& path) {
  const std::string text = read_file(path);
  try {
    return recording_of(parse_document(text));
  } catch (const std::exception& error) {
    throw UsageError(
        fmt::format("{} is not a results file that can be compared: {}", in_quotes(path), error.what()));
  }
}

}  // namespace twiddle::bench::compare
