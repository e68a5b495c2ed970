// The containers that hold the state. They log how to undo each write and remember which keys were
// written, so that no rule has to deal with rollback or with reporting changes.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <ranges>
#include <set>
#include <tuple>
#include <vector>

#include "spec/errors.h"

namespace dexspec::ref {

/// What the containers have done in this block.
struct UndoLog {
  /// One for each write, oldest first. A step puts the old value back.
  std::vector<std::function<void()>> steps;
  /// One for each table that was written. It makes the table forget which keys.
  std::vector<std::function<void()>> resets;
};

/// The first parts of a key that is a tuple.
template <class... Parts>
struct Prefix {
  std::tuple<const Parts&...> parts;

  template <class Key>
  auto operator<=>(const Key& key) const {
    return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
      return parts <=> std::tie(std::get<Index>(key)...);
    }(std::index_sequence_for<Parts...>{});
  }
};

/// An ordered map.
template <class Key, class Value>
class Table {
 public:
  explicit Table(UndoLog& undo_log) : undo_log_{undo_log} {}

  [[nodiscard]] auto begin() const { return rows_.begin(); }
  [[nodiscard]] auto end() const { return rows_.end(); }
  [[nodiscard]] bool empty() const { return rows_.empty(); }
  [[nodiscard]] bool contains(const Key& key) const { return rows_.contains(key); }

  /// Null if there is no such row. Good until the row is next written.
  [[nodiscard]] const Value* find(const Key& key) const {
    const auto row = rows_.find(key);
    return row == rows_.end() ? nullptr : &row->second;
  }

  /// A missing row reads as the default value.
  [[nodiscard]] Value get(const Key& key) const {
    const Value* value = find(key);
    return value ? *value : Value{};
  }

  /// For a row without which the node panics.
  [[nodiscard]] Value at(const Key& key) const {
    const Value* value = find(key);
    if (!value) throw Panic{"a record is missing"};
    return *value;
  }

  /// The rows whose key starts with `parts`.
  template <class... Parts>
  [[nodiscard]] auto under(const Parts&... parts) const {
    const Prefix<Parts...> prefix{{parts...}};
    return std::ranges::subrange{rows_.lower_bound(prefix), rows_.upper_bound(prefix)};
  }

  /// Copies, so that a loop over them may write to the table.
  [[nodiscard]] std::vector<std::pair<Key, Value>> rows() const { return {begin(), end()}; }

  [[nodiscard]] std::vector<Key> keys() const {
    std::vector<Key> keys;
    for (const auto& [key, value] : rows_) keys.push_back(key);
    return keys;
  }

  [[nodiscard]] std::vector<Value> values() const {
    std::vector<Value> values;
    for (const auto& [key, value] : rows_) values.push_back(value);
    return values;
  }

  void set(const Key& key, Value value) {
    log_write(key);
    rows_.insert_or_assign(key, std::move(value));
  }

  /// For a table that keeps no row of zeros.
  void set_or_erase(const Key& key, Value value) {
    if (value == Value{}) {
      erase(key);
    } else {
      set(key, std::move(value));
    }
  }

  void erase(const Key& key) {
    log_write(key);
    rows_.erase(key);
  }

  void clear() {
    for (const Key& key : keys()) erase(key);
  }

  /// Every key written in this block, whether or not its value ended up different.
  [[nodiscard]] const std::set<Key>& written() const { return written_; }

 private:
  void log_write(const Key& key) {
    if (written_.empty()) undo_log_.resets.push_back([this] { written_.clear(); });
    written_.insert(key);
    const Value* old = find(key);
    undo_log_.steps.push_back([this, key, old = old ? std::optional{*old} : std::nullopt] {
      rows_.erase(key);
      if (old) rows_.emplace(key, *old);
    });
  }

  UndoLog& undo_log_;
  std::map<Key, Value, std::less<>> rows_;
  std::set<Key> written_;
};

/// An ordered set.
template <class Key>
struct Set : Table<Key, bool> {
  using Table<Key, bool>::Table;
  void insert(const Key& key) { this->set(key, true); }
};

/// A single value.
template <class Value>
class Cell {
 public:
  explicit Cell(UndoLog& undo_log) : undo_log_{undo_log} {}

  const Value& operator*() const { return value_; }
  const Value* operator->() const { return &value_; }

  void set(Value value) {
    undo_log_.steps.push_back([this, old = value_] { value_ = old; });
    value_ = std::move(value);
  }

 private:
  UndoLog& undo_log_;
  Value value_{};
};

}  // namespace dexspec::ref
