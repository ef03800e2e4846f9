// A filter is the sum of the filters that its taps are cut into. Each such *section* runs by itself, and a
// stream's plan is a list of them.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "kernels/core/wrappers/wrappers.h"
#include "twiddle/stream.h"

namespace twiddle {

/// Lengths are in scalars, of which a complex sample has two. The state begins on a cache line, and is all
/// zeros at the start of a stream.
template <class T>
class Section {
 public:
  virtual ~Section() = default;

  virtual std::size_t state_length() const = 0;
  /// Takes any number of samples. The first section of a plan writes its outputs, and the others add theirs.
  virtual void process(const T* in, T* out, std::size_t length, T* state) const = 0;
  virtual std::string describe() const = 0;
};

template <class T>
using Sections = std::vector<std::unique_ptr<const Section<T>>>;

/// A section keeps its counters in the first scalars of its state.
inline constexpr std::size_t cursor_length = whole_lines(1);

template <class Cursor, class T>
Cursor load_cursor(const T* state) {
  static_assert(sizeof(Cursor) <= cursor_length * sizeof(T));
  Cursor cursor;
  std::memcpy(static_cast<void*>(&cursor), state, sizeof cursor);
  return cursor;
}

template <class Cursor, class T>
void store_cursor(const Cursor& cursor, T* state) {
  std::memcpy(static_cast<void*>(state), &cursor, sizeof cursor);
}

template <class T>
class SummedSections final : public StreamPlan<T> {
 public:
  SummedSections(std::string name, const Problem& problem, Sections<T> sections)
      : StreamPlan<T>(problem), name_(std::move(name)) {
    for (auto& section : sections) {
      const std::size_t length = whole_lines(section->state_length());
      placed_.push_back({std::move(section), state_length_});
      state_length_ += length;
    }
  }

  void reset(T* state) const override { std::fill_n(first_line(state), state_length_, T{}); }

  void process(const T* in, T* out, std::size_t count, T* state) const override {
    state = first_line(state);
    for (const auto& [section, start] : placed_)
      section->process(in, out, count * this->width(), state + start);
  }

  bool takes_any_count() const override { return true; }
  std::size_t scratch_length() const override { return state_length_ + whole_lines(1); }

  std::string describe() const override {
    std::string list;
    for (const Placed& each : placed_) list += (list.empty() ? "" : ", ") + each.section->describe();
    return name_ + "(" + list + ")";
  }

 private:
  struct Placed {
    std::unique_ptr<const Section<T>> section;
    std::size_t start;  ///< Of its state.
  };

  static T* first_line(T* state) {
    return state + (0 - reinterpret_cast<std::uintptr_t>(state)) % 64 / sizeof(T);
  }

  std::string name_;
  std::vector<Placed> placed_;
  std::size_t state_length_ = 0;
};

/// "64 taps"
inline std::string tap_count_text(std::size_t taps) {
  return std::to_string(taps) + (taps == 1 ? " tap" : " taps");
}

}  // namespace twiddle
