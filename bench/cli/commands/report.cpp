#include "bench/cli/commands/commands.h"
#include "bench/cli/python.h"

namespace twiddle::bench {
namespace {

constexpr const char* report_examples = R"(Examples:
  twiddle report fft.json --out report                   report/index.html and report/README.md
  twiddle report fft.json --out report --format png,pdf  figures for slides and papers too
  twiddle report laptop.json server.json --out report    machines or builds side by side
  twiddle report shard-*.json --out report               the shards of one sweep, joined
  twiddle report nightly/*.json --out report             history over commits

An earlier report in DIR is replaced. Other files in DIR are never touched.)";

struct ReportOptions {
  std::vector<std::string> results;
  std::string folder;
  std::vector<std::string> formats;
  std::string title;
  bool all_figures = false;
};

ExitStatus draw_report(const ReportOptions& options) {
  std::vector<std::string> arguments = {"--out=" + options.folder, "--title=" + options.title};
  for (const std::string& format : options.formats) arguments.push_back("--format=" + format);
  if (options.all_figures) arguments.emplace_back("--all-figures");
  arguments.emplace_back("--");
  arguments.insert(arguments.end(), options.results.begin(), options.results.end());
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
  command.flag("--all-figures", &options->all_figures, "Every figure for every sweep, not just the largest");
  command.footer(report_examples);
  command.action([options] { return draw_report(*options); });
}

}  // namespace twiddle::bench
