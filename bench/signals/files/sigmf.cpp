// SigMF: a JSON file that gives the type and the rate of the raw samples beside it.
#include <cmath>
#include <nlohmann/json.hpp>

#include "bench/signals/files/errors.h"
#include "bench/signals/files/raw_reader.h"
#include "bench/support/files.h"
#include "bench/support/text_encoding.h"

namespace twiddle::bench {
namespace {

std::size_t sigmf_count(const nlohmann::json& object, const char* key, double usual, double least,
                        double most) {
  const double value = object.value(key, usual);
  if (value < least || value > most || value != std::floor(value))
    reject("its {} of {} is out of range", key, value);
  return static_cast<std::size_t>(value);
}

RawLayout sigmf_layout(const nlohmann::json& meta) {
  constexpr double most_bytes = 1e15;
  const nlohmann::json& global = meta.at("global");
  RawLayout layout{.type = global.at("core:datatype").get<std::string>(),
                   .channels = sigmf_count(global, "core:num_channels", 1, 1, 4096),
                   .rate = global.value("core:sample_rate", 0.0),
                   .trailing_bytes = sigmf_count(global, "core:trailing_bytes", 0, 0, most_bytes),
                   .remark = ", by SigMF"};
  if (layout.rate < 0) reject("its core:sample_rate is negative");
  const nlohmann::json captures = meta.value("captures", nlohmann::json::array());
  for (std::size_t i = 0; i < captures.size(); ++i) {
    const std::size_t header_bytes = sigmf_count(captures.at(i), "core:header_bytes", 0, 0, most_bytes);
    if (i > 0 && header_bytes != 0) reject("it has headers among its samples, which are not read");
    layout.header_bytes += header_bytes;
  }
  if (captures.size() > 1) {
    layout.remark +=
        fmt::format("; its {} captures are joined, with any gaps and retuning between them", captures.size());
  } else if (!captures.empty() && captures.at(0).contains("core:frequency")) {
    layout.remark +=
        fmt::format("; 0 Hz is {:.10g} Hz on the air", captures.at(0).at("core:frequency").get<double>());
  }
  return layout;
}

}  // namespace

std::unique_ptr<FrameSource> sigmf_source(const std::string& path, const std::string& column) {
  constexpr std::size_t longest_meta = 1 << 28;
  const std::string stem = path.substr(0, path.rfind('.'));
  std::string data = stem + ".sigmf-data";
  RawLayout layout;
  try {
    const auto meta = nlohmann::json::parse(decode_text(read_file(stem + ".sigmf-meta", longest_meta)));
    layout = sigmf_layout(meta);
    if (const std::string name = meta.at("global").value("core:dataset", ""); !name.empty()) {
      data = path.substr(0, path.rfind('/') + 1) + name.substr(name.rfind('/') + 1);
    }
  } catch (const nlohmann::json::exception& error) {
    reject("its SigMF metadata cannot be read: {}", error.what());
  }
  if (!file_exists(data)) reject("its samples should be in {}, which does not exist", in_quotes(data));
  return raw_source(InputFile(data), layout, column);
}

}  // namespace twiddle::bench
