#include "bench/signals/files/npy_reader.h"

#include <algorithm>
#include <bit>
#include <charconv>

#include "bench/signals/files/binary_number.h"
#include "bench/signals/files/errors.h"
#include "bench/support/ascii.h"

namespace twiddle::bench {
namespace {

struct NpyLayout {
  BinaryType scalar;
  bool complex = false;
  bool column_major = false;
  std::vector<std::size_t> shape;
  std::size_t data_offset = 0;
};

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
  layout.complex = type[1] == 'c';
  layout.scalar = {
      .kind = layout.complex   ? 'f'
              : type[1] == 'b' ? 'u'
                               : type[1],
      .bytes = std::stoul(std::string(type.substr(2))) / (layout.complex ? 2 : 1),
      .big_endian = type[0] == '>' || (type[0] != '<' && std::endian::native == std::endian::big)};
}

void parse_npy_shape(std::string_view value, NpyLayout& layout) {
  const auto malformed = [&] {
    reject("its .npy header has a bad shape, {}", in_quotes(strip(value, " ,}\n")));
  };
  if (!value.starts_with('(') || !has(value, ')')) malformed();
  std::vector<std::size_t>& shape = layout.shape;
  for (std::string_view rest = strip(value.substr(1, value.find(')') - 1)); !rest.empty();) {
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), shape.emplace_back());
    if (error != std::errc()) malformed();
    rest = strip(rest.substr(end - rest.data()), "L, ");  // Python 2 wrote "3L".
  }
  constexpr std::size_t most_dimensions = 64;  // As in NumPy.
  if (shape.size() > most_dimensions) malformed();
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

NumberArray parse_npy(const ReadHead& head, std::size_t file_size, std::vector<std::string>& warnings) {
  const NpyLayout layout = parse_npy_header(head, file_size);
  NumberArray array{.shape = layout.shape, .complex = layout.complex};
  if (std::count(array.shape.begin(), array.shape.end(), 0) != 0) reject("it holds no samples");
  const std::size_t element_bytes = array.width() * layout.scalar.bytes;
  const std::size_t elements_present = (file_size - layout.data_offset) / element_bytes;
  std::size_t elements = 1;
  for (const std::size_t length : array.shape)
    elements = length > elements_present / elements ? elements_present + 1 : elements * length;
  if (elements > elements_present) {
    std::vector<std::string> lengths(std::max<std::size_t>(array.shape.size(), 2), "1");
    for (std::size_t i = 0; i < array.shape.size(); ++i) lengths[i] = std::to_string(array.shape[i]);
    reject("it is truncated: its header declares {} values, and it holds {}", join(lengths, " x "),
           elements_present);
  }
  if (elements > max_signal_scalars / array.width()) {
    reject("its {} values are above the limit of {} in memory", elements, max_signal_scalars / array.width());
  }
  const std::size_t end = layout.data_offset + elements * element_bytes;
  if (end < file_size) {
    warnings.push_back(
        fmt::format("{} bytes after the array that its header declares are ignored", file_size - end));
  }
  array.values = layout.scalar.load_all(std::string_view(head(end)).substr(layout.data_offset));
  if (layout.column_major) reorder_from_column_major(array);
  return array;
}

}  // namespace twiddle::bench
