// The containers of the state. They record their writes in the journal, and remember what a block
// changed, so that no rule deals with either.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "engine/state/journal.h"
#include "engine/state/large_pages.h"

namespace dexspec::engine {

/// An ordered map, for what changes a few times a block at most.
template <class Key, class Value>
class Table {
 public:
  explicit Table(Journal& journal) : journal_{journal} {}

  [[nodiscard]] const std::map<Key, Value>& rows() const { return rows_; }
  [[nodiscard]] bool contains(const Key& key) const { return find(key) != nullptr; }
  /// The pointer is good until that row is erased.
  [[nodiscard]] const Value* find(const Key& key) const {
    const auto row = rows_.find(key);
    return row == rows_.end() ? nullptr : &row->second;
  }
  /// A missing row reads as the default value.
  [[nodiscard]] Value get(const Key& key) const {
    const Value* value = find(key);
    return value != nullptr ? *value : Value{};
  }
  /// Differs after every write, undone ones included.
  [[nodiscard]] std::size_t version() const { return version_; }

  void set(const Key& key, Value value) { write(key, std::move(value)); }
  void erase(const Key& key) { write(Key{key}, std::nullopt); }
  void clear() {
    while (!rows_.empty()) erase(rows_.begin()->first);
  }

  /// The earlier value of each row written since the last call. Nothing is remembered before the
  /// first call, so a table that no trace shows pays nothing for this.
  std::map<Key, std::optional<Value>> take_written() {
    if (!std::exchange(watched_, true)) {
      for (const auto& row : rows_) written_[row.first];
    }
    return std::exchange(written_, {});
  }

 private:
  [[gnu::noinline]] void write(const Key& key, std::optional<Value> value) {
    exchange(key, value);
    if (watched_) written_.try_emplace(key, value);
    journal_.on_undo([this, key, old = std::move(value)]() mutable { exchange(key, old); });
  }

  [[gnu::noinline]] void exchange(const Key& key, std::optional<Value>& value) {
    ++version_;
    const auto [row, is_new] = rows_.try_emplace(key);
    const bool stays = value.has_value();
    if (!stays) value.emplace();
    std::swap(row->second, *value);
    if (is_new) value.reset();
    if (!stays) rows_.erase(row);
  }

  Journal& journal_;
  std::map<Key, Value> rows_;
  std::map<Key, std::optional<Value>> written_;
  std::size_t version_ = 1;
  bool watched_ = false;
};

/// A value that lives in its entity, for what changes with every order. A `Column` writes it.
template <class Value>
struct Cell {
  Value value{};
  bool listed = false;

  const Value& operator*() const { return value; }
  const Value* operator->() const { return &value; }
};

/// Writes the same cell of any entity.
template <class Entity, class Value, Cell<Value> Entity::*Member>
class Column {
 public:
  explicit Column(Journal& journal) : journal_{journal} {}

  Value& edit(Entity& entity) {
    Cell<Value>& cell = entity.*Member;
    if (!std::exchange(cell.listed, true)) written_.emplace_back(&entity, cell.value);
    return journal_.edit(cell.value);
  }

  /// The entities written since `forget_written`, each with its earlier value.
  [[nodiscard]] const std::vector<std::pair<Entity*, Value>>& written() const { return written_; }

  void forget_written() {
    for (const auto& entry : written_) (entry.first->*Member).listed = false;
    written_.clear();
  }

 private:
  Journal& journal_;
  std::vector<std::pair<Entity*, Value>> written_;
};

/// Objects that keep their address and whose memory is used again.
template <class Object>
class Pool {
 public:
  Object& take() {
    if (!spare_.empty()) {
      Object* const object = spare_.back();
      spare_.pop_back();
      return *new (object) Object;
    }
    if (slabs_.empty() || slabs_.back().size() == slabs_.back().capacity()) {
      const std::size_t size = slabs_.empty() ? first_slab : 2 * slabs_.back().size();
      slabs_.emplace_back().reserve(std::min(size, largest_slab));
    }
    return slabs_.back().emplace_back();
  }
  void give_back(Object& object) { spare_.push_back(&object); }

 private:
  static constexpr std::size_t first_slab = 64;
  static constexpr std::size_t largest_slab = 4 * large_page_size / sizeof(Object);

  std::vector<std::vector<Object, LargePageAllocator<Object>>> slabs_;
  std::vector<Object*> spare_;
};

}  // namespace dexspec::engine
