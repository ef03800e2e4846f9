#include "bench/cli/views/comparison_formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "bench/cli/views/fitted_text.h"
#include "bench/support/text.h"

namespace twiddle::bench::compare {
namespace {

std::string percent_change(double ratio) { return fmt::format("{:+.1f}%", 100 * (ratio - 1)); }

std::string interval_text(const Ratio& ratio) {
  return ratio.has_interval() ? percent_change(ratio.low) + " to " + percent_change(ratio.high) : "";
}

// Name, verdict, base, head, change, interval, samples, notes.
std::vector<std::string> cells_of(const Case& result) {
  const Timing timing = result.timing.value_or(Timing{});
  const auto timed = [&](const std::string& text) { return result.timing ? text : ""; };
  return {result.name,
          std::string(verdict_name(result.verdict)),
          timed(format_nanoseconds(timing.base_ns)),
          timed(format_nanoseconds(timing.head_ns)),
          timed(percent_change(timing.ratio.value)),
          interval_text(timing.ratio),
          timed(std::to_string(timing.samples)),
          join(result.notes, "; ")};
}

std::vector<Case> gravest_first(const Comparison& comparison) {
  std::vector<Case> cases = comparison.cases;
  std::stable_sort(cases.begin(), cases.end(),
                   [](const Case& a, const Case& b) { return a.verdict < b.verdict; });
  return cases;
}

// "Regression: 1 slower, 39 unchanged (threshold 5%)".
std::string headline(const Comparison& comparison) {
  std::map<Verdict, std::size_t> counts;
  for (const Case& result : comparison.cases) ++counts[result.verdict];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts)
    parts.push_back(fmt::format("{} {}", count, verdict_name(verdict)));
  const ExitStatus status = exit_status(comparison);
  const char* outcome = status == ExitStatus::finding ? "Regression"
                        : status == ExitStatus::ok    ? "No regression"
                                                      : "Could not tell";
  return fmt::format("{}: {} (threshold {:g}%)", outcome, join(parts, ", "), 100 * comparison.threshold);
}

Style style_of(const Case& result) {
  if (is_finding(result.verdict)) return Style::bad;
  if (result.may_have_regressed) return Style::doubtful;
  return result.verdict == Verdict::faster || result.verdict == Verdict::fixed ? Style::good : Style::plain;
}

std::string markdown_table(const std::vector<Case>& cases) {
  std::string table =
      "| case | verdict | base | head | change | interval | samples | notes |\n"
      "|---|---|--:|--:|--:|--:|--:|---|\n";
  for (const Case& result : cases) {
    std::vector<std::string> cells = cells_of(result);
    for (std::string& cell : cells) cell = markdown_escaped(cell);
    if (is_finding(result.verdict)) cells[1] = "**" + cells[1] + "**";
    table += "| " + join(cells, " | ") + " |\n";
  }
  return table + "\n";
}

std::string xml_escaped(std::string_view raw) {
  const std::string text = printable(raw);
  std::string escaped;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text.compare(i, 3, "\uFFFE") == 0 || text.compare(i, 3, "\uFFFF") == 0) {  // Not characters to XML.
      escaped += "\uFFFD";
      i += 2;
    } else if (std::string_view("<>&\"").find(text[i]) != std::string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<int>(text[i]));
    } else {
      escaped += text[i];
    }
  }
  return escaped;
}

std::string junit_message(const Case& result) {
  std::vector<std::string> parts = {std::string(verdict_name(result.verdict))};
  if (result.timing) {
    const Ratio& ratio = result.timing->ratio;
    parts.push_back("time " + percent_change(ratio.value) +
                    (ratio.has_interval() ? " (" + interval_text(ratio) + ")" : ""));
  }
  parts.insert(parts.end(), result.notes.begin(), result.notes.end());
  return xml_escaped(join(parts, "; "));
}

}  // namespace

std::string as_text(const Comparison& comparison) {
  FittedTable table({{"case"},
                     {"verdict"},
                     {.heading = "base", .align = Align::right, .dropped_at = 3},
                     {.heading = "head", .align = Align::right, .dropped_at = 3},
                     {"change", Align::right},
                     {.heading = "interval", .align = Align::right, .dropped_at = 4},
                     {.heading = "samples", .align = Align::right, .dropped_at = 2},
                     {.heading = "notes", .wraps = true}});
  for (const Case& result : gravest_first(comparison)) table.add(cells_of(result), style_of(result));
  std::string text = fmt::format("base: {}\nhead: {}\n\n{}\n", printable(comparison.base),
                                 printable(comparison.head), table.render());
  for (const std::string& note : comparison.notes) text += wrapped(note);
  return text + "\n" + styled(headline(comparison), Style::bold) + "\n";
}

std::string as_markdown(const Comparison& comparison) {
  std::vector<Case> notable;
  std::vector<Case> unchanged;
  for (const Case& result : gravest_first(comparison)) {
    (result.verdict == Verdict::unchanged ? unchanged : notable).push_back(result);
  }
  std::string text = fmt::format("### {}\n\n- Base: {}\n- Head: {}\n\n", headline(comparison),
                                 markdown_escaped(comparison.base), markdown_escaped(comparison.head));
  if (!notable.empty()) text += markdown_table(notable);
  if (!unchanged.empty()) {
    text += fmt::format("<details><summary>{} unchanged</summary>\n\n{}</details>\n\n", unchanged.size(),
                        markdown_table(unchanged));
  }
  for (const std::string& note : comparison.notes) text += markdown_escaped(note) + "\n";
  return text;
}

std::string as_junit(const Comparison& comparison) {
  std::string body;
  std::size_t failures = 0;
  std::size_t skipped = 0;
  for (const Case& result : comparison.cases) {
    const std::string message = junit_message(result);
    body += fmt::format("    <testcase classname=\"twiddle.compare\" name=\"{}\">", xml_escaped(result.name));
    if (is_finding(result.verdict)) {
      ++failures;
      body += fmt::format(R"(<failure type="{}" message="{}"/>)", verdict_name(result.verdict), message);
    } else if (result.may_have_regressed || result.verdict == Verdict::skipped) {
      ++skipped;
      body += fmt::format(R"(<skipped message="{}"/>)", message);
    } else {
      body += fmt::format("<system-out>{}</system-out>", message);
    }
    body += "</testcase>\n";
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"twiddle compare\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n"
      "{}    <system-out>{}</system-out>\n  </testsuite>\n</testsuites>\n",
      comparison.cases.size(), failures, skipped, body, xml_escaped(join(comparison.notes, " ")));
}

}  // namespace twiddle::bench::compare
