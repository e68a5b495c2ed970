// Takes back what the first messages of a refused transaction are supposed to have done.
#pragma once

#include <functional>
#include <vector>

namespace dexspec::invariants::refusals {

class Journal {
 public:
  /// Only what is noted between these two calls is undone.
  void begin() { is_recording_ = true; }
  void roll_back() {
    for (; !steps_.empty(); steps_.pop_back()) steps_.back()();
    is_recording_ = false;
  }

  template <class Undo>
  void note(Undo undo) {
    if (is_recording_) steps_.emplace_back(std::move(undo));
  }

  /// For a value that is about to change, and that stays at its address.
  template <class Value>
  Value& edit(Value& value) {
    if (is_recording_) note([&value, old = value] { value = old; });
    return value;
  }

 private:
  std::vector<std::function<void()>> steps_;
  bool is_recording_ = false;
};

}  // namespace dexspec::invariants::refusals
