// What the framing of MPEG and Ogg streams shows, and libsndfile does not tell.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "bench/signals/files/input_file.h"

namespace twiddle::bench {

/// Eleven set bits, which raw samples often begin with too.
bool starts_with_mpeg_sync(std::string_view head);

/// Whether each of the first few frames of MPEG audio is followed by another like it, or by the file's end.
bool has_chain_of_mpeg_frames(const InputFile& file);

/// The samples a channel in an MPEG stream that has no Xing header to declare them; else nothing. After
/// anything that is no frame, they are extrapolated.
std::optional<std::size_t> undeclared_mpeg_length(const InputFile& file);

/// Whether the last page is whole and marks the end of its stream.
bool has_last_ogg_page(const InputFile& file);

}  // namespace twiddle::bench
