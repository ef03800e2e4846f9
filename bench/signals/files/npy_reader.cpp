#include "bench/signals/files/npy_reader.h"

#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "bench/signals/files/columns.h"
#include "bench/signals/files/errors.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

struct NpyLayout {
  char kind = 0;                 // NumPy's letter: b, i, u, f or c.
  std::size_t scalar_bytes = 0;  // A complex element is two scalars.
  bool big_endian = false;
  bool column_major = false;
  std::size_t rows = 0;
  std::size_t columns = 1;
  std::size_t data_offset = 0;
};

std::uint64_t load_bits(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : bytes.size() - 1 - i]);
  }
  return bits;
}

double half_to_double(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<double>(bits & 1023);
  const double size = exponent == 31  ? HUGE_VAL
                      : exponent == 0 ? std::ldexp(fraction, -24)
                                      : std::ldexp(1024 + fraction, exponent - 25);
  return (bits >> 15) != 0 ? -size : size;
}

double load_scalar(std::string_view bytes, const NpyLayout& layout) {
  const std::uint64_t bits = load_bits(bytes, layout.big_endian);
  if (layout.kind == 'b' || layout.kind == 'u') return static_cast<double>(bits);
  if (layout.kind == 'i') {
    const std::size_t unused = 64 - 8 * bytes.size();
    return static_cast<double>(static_cast<std::int64_t>(bits << unused) >> unused);
  }
  if (bytes.size() == 2) return half_to_double(bits);
  return bytes.size() == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                           : std::bit_cast<double>(bits);
}

// The header is a Python dictionary. Returns the text from the key's value onwards.
std::string_view npy_field(std::string_view header, std::string_view key) {
  const std::size_t at = header.find(key);
  const std::size_t colon = header.find(':', at);
  if (colon == std::string_view::npos) reject("its .npy header has no '{}'", key);
  return strip(header.substr(colon + 1));
}

void parse_npy_type(std::string_view value, NpyLayout& layout) {
  if (value.starts_with('[')) reject("it is a structured array; save one of its fields");
  const std::string_view type = strip(value.substr(0, value.find_first_of(",}")), "'\" ");
  const std::string code = fmt::format(" {} ", type.substr(std::min<std::size_t>(1, type.size())));
  const std::string_view known = " b1 i1 i2 i4 i8 u1 u2 u4 u8 f2 f4 f8 c8 c16 ";
  if (type.size() < 3 || !has("<>|=", type[0]) || has(type, ' ') ||
      known.find(code) == std::string_view::npos) {
    reject("its element type {} is not an integer, real or complex type of up to 64 bits a part",
           in_quotes(type));
  }
  layout.big_endian = type[0] == '>' || (type[0] != '<' && std::endian::native == std::endian::big);
  layout.kind = type[1];
  layout.scalar_bytes = std::stoul(std::string(type.substr(2))) / (layout.kind == 'c' ? 2 : 1);
}

void parse_npy_shape(std::string_view value, NpyLayout& layout) {
  const auto malformed = [&] {
    reject("its .npy header has a bad shape, {}", in_quotes(strip(value, " ,}\n")));
  };
  if (!value.starts_with('(') || !has(value, ')')) malformed();
  std::vector<std::size_t> shape;
  for (std::string_view rest = strip(value.substr(1, value.find(')') - 1)); !rest.empty();) {
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), shape.emplace_back());
    if (error != std::errc()) malformed();
    rest = strip(rest.substr(end - rest.data()), "L, ");  // Python 2 wrote "3L".
  }
  if (shape.size() > 2) reject("it has {} dimensions, and a signal has one or two", shape.size());
  shape.resize(2, 1);
  if (shape[0] == 1) std::swap(shape[0], shape[1]);
  layout.rows = shape[0];
  layout.columns = shape[1];
}

NpyLayout parse_npy_header(const ReadHead& head, std::size_t file_size) {
  constexpr std::size_t longest_header = 1 << 16;
  const std::string start = head(12);
  if (start.size() < 12 || !start.starts_with(npy_magic)) reject("it is truncated within its .npy header");
  const int version = static_cast<unsigned char>(start[6]);
  if (version < 1 || version > 3) reject("it has .npy version {}, and 1 to 3 are known", version);
  const std::size_t length_bytes = version == 1 ? 2 : 4;
  const std::size_t length = load_bits(std::string_view(start).substr(8, length_bytes), false);

  NpyLayout layout{.data_offset = 8 + length_bytes + length};
  if (layout.data_offset > file_size) reject("it is truncated within its .npy header");
  if (length > longest_header) reject("its .npy header of {} bytes is too long to be one", length);
  const std::string header = head(layout.data_offset).substr(8 + length_bytes);
  parse_npy_type(npy_field(header, "descr"), layout);
  parse_npy_shape(npy_field(header, "shape"), layout);
  const std::string_view order = npy_field(header, "fortran_order");
  layout.column_major = order.starts_with("True");
  if (!layout.column_major && !order.starts_with("False"))
    reject("its .npy header has a bad 'fortran_order'");
  return layout;
}

}  // namespace

Signal parse_npy(const ReadHead& head, std::size_t file_size, const std::string& column) {
  const NpyLayout layout = parse_npy_header(head, file_size);
  Signal signal{.complex = layout.kind == 'c'};
  if (layout.rows == 0 || layout.columns == 0) reject("it holds no samples");
  const std::size_t element_bytes = signal.width() * layout.scalar_bytes;
  const std::size_t elements_present = (file_size - layout.data_offset) / element_bytes;
  if (layout.rows > elements_present / layout.columns) {
    reject("it is truncated: its header declares {} x {} values, and it holds {}", layout.rows,
           layout.columns, elements_present);
  }
  const std::size_t elements = layout.rows * layout.columns;
  if (elements > max_signal_scalars / signal.width()) {
    reject("its {} values are above the limit of {} in memory", elements,
           max_signal_scalars / signal.width());
  }
  const std::size_t end = layout.data_offset + elements * element_bytes;
  if (end < file_size) {
    signal.warnings.push_back(
        fmt::format("{} bytes after the array that its header declares are ignored", file_size - end));
  }

  const std::string bytes = head(end);
  const std::string_view data = std::string_view(bytes).substr(layout.data_offset);
  for (const std::size_t c : chosen_columns(column, layout.columns)) {
    std::vector<double>& channel = signal.channels.emplace_back(layout.rows * signal.width());
    for (std::size_t i = 0; i < channel.size(); ++i) {
      const std::size_t row = i / signal.width();
      const std::size_t element = layout.column_major ? c * layout.rows + row : row * layout.columns + c;
      const std::size_t offset = element * element_bytes + i % signal.width() * layout.scalar_bytes;
      channel[i] = load_scalar(data.substr(offset, layout.scalar_bytes), layout);
      if (!std::isfinite(channel[i])) reject("sample {} of column {} is not a finite number", row + 1, c + 1);
    }
  }
  return signal;
}

}  // namespace twiddle::bench
