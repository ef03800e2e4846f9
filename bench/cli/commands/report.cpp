#include <fmt/format.h>
#include <sys/mman.h>

#include <algorithm>
#include <memory>

#include "bench/analysis/ratio.h"
#include "bench/analysis/steadiness.h"
#include "bench/cli/commands/commands.h"
#include "bench/cli/python.h"
#include "bench/cli/views/report_data.h"
#include "bench/records/join.h"
#include "bench/support/files.h"

namespace twiddle::bench {
namespace {

constexpr const char* report_examples = R"(Examples:
  twiddle report fft.json -o out                   out/index.html, out/README.md
  twiddle report fft.json -o out --format png,pdf  figures for slides too
  twiddle report fft.json -o out --focus mkl       where mkl wins and loses
  twiddle report laptop.json server.json -o out    two machines side by side
  twiddle report shard-*.json -o out               shards of one sweep, joined
  twiddle report nightly/*.json -o out             history over commits

An earlier report in DIR is replaced. Other files in DIR are never touched.)";

struct ReportOptions {
  std::vector<std::string> results;
  std::string folder;
  std::vector<std::string> formats;
  std::string title;
  std::string focus;
  bool all_figures = false;
};

std::string analysis_of(const ReportOptions& options) {
  std::vector<Results> files;
  for (auto path = options.results.begin(); path != options.results.end(); ++path) {
    const auto is_this_file = [&](const std::string& earlier) { return is_same_file(earlier, *path); };
    if (std::none_of(options.results.begin(), path, is_this_file)) files.push_back(read_results(*path));
  }
  std::vector<Results> runs = join_results(std::move(files));
  for (Results& run : runs) {
    if (run.context.shards.size() < 2 || run.context.fact("passes").empty()) continue;
    set_comparable_times(run.problems, confidence_level);  // Each shard's were at its own usual crowding.
  }
  if (runs.empty()) throw UsageError("the results hold no cases");
  return report_data(runs, options.focus);
}

ExitStatus draw_report(const ReportOptions& options) {
  // A file without a name, which Python inherits, cannot be left behind.
  const Descriptor analysis(memfd_create("analysis", 0));
  if (analysis.get() < 0 || !write_all(analysis.get(), analysis_of(options)))
    throw_file_error("cannot write", "the analysis");
  std::vector<std::string> arguments = {"/proc/self/fd/" + std::to_string(analysis.get()),
                                        "--out=" + options.folder, "--title=" + options.title};
  for (const std::string& format : options.formats) arguments.push_back("--format=" + format);
  if (options.all_figures) arguments.emplace_back("--all-figures");
  return run_python_module("report", arguments);
}

}  // namespace

void add_report_command(CommandLine& program) {
  const auto options = std::make_shared<ReportOptions>();
  Command& command = program.add("report", "Draw results files as a page, a Markdown file and figures");
  command.option("RESULTS", "", &options->results, "Results files, Twiddle's or Google Benchmark's")
      .required();
  command.option("-o,--out", "DIR", &options->folder, "The folder to write to").required();
  command.option("--format", "LIST", &options->formats, "Figure formats beside svg: png, pdf")
      .comma_separated();
  command.option("--title", "TEXT", &options->title, "The report's title");
  command.option("--focus", "KERNEL", &options->focus,
                 "The kernel to open with (default: a plugin's, or simd)");
  command.flag("--all-figures", &options->all_figures, "Every figure for every sweep, not just the largest");
  command.footer(report_examples);
  command.action([options] { return draw_report(*options); });

  Command& analyse =
      program.add("analyse", "Print what `report` draws as JSON, for the project's own scripts");
  analyse.hide();
  analyse.option("RESULTS", "", &options->results, "Results files").required();
  analyse.option("--focus", "KERNEL", &options->focus, "As for `report`");
  analyse.action([options] {
    fmt::print("{}\n", analysis_of(*options));
    return ExitStatus::ok;
  });
}

}  // namespace twiddle::bench
