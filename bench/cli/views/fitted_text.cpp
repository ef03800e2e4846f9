#include "bench/cli/views/fitted_text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "bench/support/text.h"

namespace twiddle::bench {
namespace {

/// Words with less room than this beside their row go below it.
constexpr std::size_t narrowest_words = 36;

std::size_t line_limit() {
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) return size.ws_col;
  const char* columns = std::getenv("COLUMNS");
  const std::uint64_t stated = parse_whole_number(columns != nullptr ? columns : "").value_or(0);
  return stated > 0 ? stated : SIZE_MAX;
}

/// In characters, without the escape sequences of colours.
std::size_t visible_width(std::string_view line) {
  std::size_t width = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == '\x1b') {
      i = std::min(line.find('m', i), line.size());
    } else if ((line[i] & 0xc0) != 0x80) {
      ++width;
    }
  }
  return width;
}

std::string broken_into_lines(const std::string& text, std::size_t first_indent, std::size_t indent,
                              Style style) {
  const std::size_t limit = line_limit();
  std::vector<std::string> lines;
  std::size_t used = 0;
  for (const std::string& word : split(printable(text), ' ')) {
    used += 1 + visible_width(word);
    if (!lines.empty() && used <= limit) {
      lines.back() += " " + word;
    } else {
      used = (lines.empty() ? first_indent : indent) + visible_width(word);
      lines.push_back(word);
    }
  }
  for (std::string& line : lines) line = styled(line, style);
  return std::string(first_indent, ' ') + join(lines, "\n" + std::string(indent, ' ')) + "\n";
}

}  // namespace

std::string wrapped(const std::string& text, std::size_t indent, Style style) {
  return broken_into_lines(text, indent, indent + 2, style);
}

std::string fitted_help(const std::string& help) {
  std::string text;
  std::vector<std::string> lines = split(help, '\n');
  if (help.ends_with('\n')) lines.pop_back();
  for (const std::string& line : lines) {
    if (visible_width(line) <= line_limit() || trimmed(line).starts_with("twiddle ")) {
      text += line + "\n";
      continue;
    }
    const std::size_t gap = line.rfind("  ");
    const std::size_t start = gap == std::string::npos ? 0 : gap + 2;
    text += line.substr(0, start) +
            broken_into_lines(line.substr(start), start, start, Style::plain).substr(start);
  }
  return text;
}

void FittedTable::add(std::vector<std::string> cells, Style style) {
  rows_.push_back({std::move(cells), style});
}

std::vector<std::string> FittedTable::lines_at(int step, std::size_t indent) const {
  std::vector<Table::Column> headings;
  headings.reserve(columns_.size());
  for (const Column& column : columns_) {
    headings.push_back(
        {step > 0 && !column.short_heading.empty() ? column.short_heading : column.heading, column.align});
  }
  Table table(headings);
  for (Row row : rows_) {
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      const bool is_words = c + 1 == row.cells.size() && ends_in_words(row);
      if (is_words ? step > 0 : columns_[c].dropped_at != 0 && step >= columns_[c].dropped_at)
        row.cells[c].clear();
    }
    table.add(row.cells, row.style);
  }
  std::vector<std::string> lines = split(table.render(indent), '\n');
  lines.pop_back();
  return lines;
}

std::string FittedTable::render(std::size_t indent) const {
  const std::size_t limit = line_limit();
  const auto fits = [&](const std::string& line) { return visible_width(line) <= limit; };
  int last_step = 1;
  for (const Column& column : columns_) last_step = std::max(last_step, column.dropped_at);
  int step = 0;
  std::vector<std::string> lines = lines_at(step, indent);
  while (step < last_step && !std::all_of(lines.begin(), lines.end(), fits)) lines = lines_at(++step, indent);

  std::size_t column = 0;
  for (const std::string& line : lines) column = std::max(column, visible_width(line) + 2);
  const Column& last = columns_.back();
  if (step > 0 && last.wraps && !last.heading.empty() && column + narrowest_words <= limit) {
    lines[0] += std::string(column - visible_width(lines[0]), ' ') + last.heading;
  }
  std::string text = lines[0] + "\n";
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    const Row& row = rows_[r];
    const std::string& line = lines[r + 1];
    const std::string& words = row.cells.back();
    const std::size_t start = row.cells.size() < columns_.size() ? visible_width(line) + 2 : column;
    if (step == 0 || !ends_in_words(row) || words.empty()) {
      text += line + "\n";
    } else if (start + std::min(visible_width(words), narrowest_words) <= limit) {
      text += line + broken_into_lines(words, start, start, row.style).substr(visible_width(line));
    } else {
      text += line + "\n" + broken_into_lines(words, indent + 4, indent + 4, row.style);
    }
  }
  return text;
}

}  // namespace twiddle::bench
