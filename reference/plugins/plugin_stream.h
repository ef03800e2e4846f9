// The plan of a plugin's stream.
#pragma once

#include <algorithm>
#include <memory>
#include <string>

#include "reference/aligned.h"
#include "twiddle/plugin.h"
#include "twiddle/stream.h"

namespace twiddle::reference {

/// The plugin keeps the state, so this plan serves one stream at a time.
template <class T>
class PluginStream final : public StreamPlan<T> {
 public:
  PluginStream(const twiddle_kernel& entry, const Problem& problem, std::shared_ptr<void> handle,
               AlignedArray<T> taps, std::string description)
      : StreamPlan<T>(problem),
        entry_(entry),
        alignment_(std::max(entry.alignment, alignof(T))),
        taps_(std::move(taps)),
        handle_(std::move(handle)),
        description_(std::move(description)) {
    if (alignment_ == alignof(T)) return;
    in_ = aligned_array<T>(problem.block * this->width());
    out_ = aligned_array<T>(problem.block * this->width());
  }

  void reset(T* /*state*/) const override { entry_.reset(handle_.get()); }

  void process(const T* in, T* out, std::size_t count, T* /*state*/) const override {
    if (all_aligned<T>({in, out}, alignment_)) return entry_.process_block(handle_.get(), in, out, count);
    std::copy_n(in, count * this->width(), in_.get());
    entry_.process_block(handle_.get(), in_.get(), out_.get(), count);
    std::copy_n(out_.get(), count * this->width(), out);
  }

  std::string describe() const override { return description_; }

 private:
  twiddle_kernel entry_;
  std::size_t alignment_;
  AlignedArray<T> taps_;  ///< The plugin may point to them.
  std::shared_ptr<void> handle_;
  std::string description_;
  AlignedArray<T> in_, out_;  ///< For blocks that lack its alignment.
};

}  // namespace twiddle::reference
