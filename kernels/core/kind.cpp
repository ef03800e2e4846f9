#include "twiddle/kind.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

namespace twiddle {

static_assert(std::all_of(kind_table.begin(), kind_table.end(),
                          [](const KindTraits& row) { return &traits_of(row.kind) == &row; }),
              "the table's rows follow the enum");

std::span<const Kind> all_kinds() {
  static constexpr auto kinds = [] {
    std::array<Kind, kind_table.size()> all{};
    std::transform(kind_table.begin(), kind_table.end(), all.begin(),
                   [](const KindTraits& row) { return row.kind; });
    std::sort(all.begin(), all.end(), [](Kind a, Kind b) {
      return std::pair(traits_of(a).group, a) < std::pair(traits_of(b).group, b);
    });
    return all;
  }();
  return kinds;
}

std::string_view name(Kind kind) { return traits_of(kind).name; }

Kind trig_kind(KindGroup group, int type, bool inverse) {
  for (const KindTraits& row : kind_table) {
    if (is_trig(row.kind) && row.group == group && row.type == type && row.inverse == inverse)
      return row.kind;
  }
  throw std::invalid_argument("a DCT or DST has type 1, 2, 3 or 4, not " + std::to_string(type));
}

}  // namespace twiddle
