// The undo log. Every write records how to take it back, so that undoing a transaction costs what
// the transaction changed, whatever the size of the state.
#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <type_traits>
#include <vector>

namespace dexspec::engine {

class Journal {
 public:
  /// Starts a unit of work, which may lie within another, and returns its place in the log.
  std::size_t open() {
    ++depth_;
    return size_;
  }

  /// Ends the innermost unit. An outer unit can still undo its work.
  void keep();

  /// Ends the innermost unit, which began at `start`, and takes back its writes, latest first.
  void undo(std::size_t start);

  /// Records `action`. One that is trivially copyable costs no allocation.
  template <class Action>
  void on_undo(Action action) {
    if (depth_ == 0) return;  // Outside a unit, a failure halts the chain.
    if constexpr (std::is_trivially_copyable_v<Action>) {
      constexpr std::size_t payload = (sizeof(Action) + 7) / 8 * 8;
      const Entry entry{[](std::byte* bytes) { (*reinterpret_cast<Action*>(bytes))(); }, payload};
      std::byte* const bytes = extend(payload + sizeof entry);
      std::memcpy(bytes, &action, sizeof action);
      std::memcpy(bytes + payload, &entry, sizeof entry);
    } else {
      on_undo_boxed(std::move(action));
    }
  }

  /// Returns `value` for writing. It must stay at its address.
  template <class Value>
  Value& edit(Value& value) {
    on_undo([&value, old = value] { value = old; });
    return value;
  }

  template <class Value>
  void append(std::vector<Value>& list, const Value& value) {
    list.push_back(value);
    on_undo([&list] { list.pop_back(); });
  }

 private:
  /// Follows its action in the log, so that the log can be read backwards.
  struct Entry {
    void (*run)(std::byte* action);
    std::size_t payload;
  };

  std::byte* extend(std::size_t size) {
    size_ += size;
    if (size_ > log_.size()) [[unlikely]] {
      grow();
    }
    return log_.data() + size_ - size;
  }
  void grow();
  void on_undo_boxed(std::function<void()> action);

  std::vector<std::byte> log_;
  std::vector<std::function<void()>> boxed_;
  std::size_t size_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace dexspec::engine
