#include "bench/support/text_encoding.h"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "bench/support/usage_error.h"

namespace twiddle::bench {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// Tab to carriage return are layout; DOS ends a file with Ctrl-Z.
bool is_binary_byte(char c) {
  return static_cast<unsigned char>(c) < ' ' && (c < '\t' || c > '\r') && c != '\x1A';
}

// Without a mark, UTF-16 shows as ASCII characters that alternate with zero bytes.
bool is_unmarked_utf16(std::string_view head, std::size_t low_byte) {
  const std::size_t units = std::min<std::size_t>(head.size() / 2, 2048);
  std::size_t ascii = 0;
  for (std::size_t i = 0; i < units; ++i) {
    if (head[2 * i + 1 - low_byte] != 0) continue;
    if (is_binary_byte(head[2 * i + low_byte])) return false;
    ++ascii;
  }
  return 2 * ascii > units;
}

const char* wide_encoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE") || is_unmarked_utf16(head, 0)) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF") || is_unmarked_utf16(head, 1)) return "UTF-16BE";
  return nullptr;
}

// Returns whether all of `bytes` was valid. If not, `text` has what came before the fault.
bool convert_to_utf8(std::string& bytes, const char* encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1)
    throw UsageError(fmt::format("this system cannot decode {}", encoding));
  text.clear();
  std::string block(1 << 14, '\0');
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  for (std::size_t out_left = 0; in_left > 0 && out_left < block.size();) {
    char* out = block.data();
    out_left = block.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    text.append(block.data(), out);
  }
  iconv_close(converter);
  return in_left == 0;
}

void replace_everywhere(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done != 0) text = std::move(result.append(text, done));
}

}  // namespace

// Raw samples may begin like a byte-order mark, so what follows one must be text too.
bool looks_like_text(std::string_view head) {
  std::string text(head);
  if (const char* encoding = wide_encoding(head)) {
    std::string bytes(head);
    convert_to_utf8(bytes, encoding, text);
    const auto ascii = std::count_if(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; });
    if (text.size() > 256 && 8 * static_cast<std::size_t>(ascii) < text.size()) return false;
  }
  return std::none_of(text.begin(), text.end(), is_binary_byte);
}

std::string decode_text(std::string bytes) {
  std::string text;
  if (const char* encoding = wide_encoding(bytes)) {
    if (!convert_to_utf8(bytes, encoding, text)) {
      throw UsageError(fmt::format("line {}: the text is cut off or is not valid {}",
                                   std::count(text.begin(), text.end(), '\n') + 1, encoding));
    }
  } else if (std::all_of(bytes.begin(), bytes.end(), [](char c) { return (c & 0x80) == 0; })) {
    text = std::move(bytes);
  } else if (!convert_to_utf8(bytes, "UTF-8", text) && !convert_to_utf8(bytes, "WINDOWS-1252", text)) {
    convert_to_utf8(bytes, "ISO-8859-1", text);
  }
  replace_everywhere(text, utf8_mark, "");  // Joined files have them in the middle too.
  replace_everywhere(text, "\u2212", "-");
  if (text.ends_with('\x1A')) text.pop_back();
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] != '\n') text[i] = '\n';
  }
  replace_everywhere(text, "\r\n", "\n");
  return text;
}

}  // namespace twiddle::bench
