// Sums that a round of matching keeps for each entity that it meets.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <vector>

namespace dexspec::engine {

template <class Entity, class Value>
class Tally {
 public:
  struct Entry {
    Entity* entity;
    Value value;
  };

  /// The reference is good until the next entity is met.
  Value& operator[](Entity& entity) {
    const auto [place, is_new] = places_.try_emplace(&entity, entries_.size());
    if (is_new) entries_.push_back({&entity, Value{}});
    return entries_[place->second].value;
  }

  /// Forgets all entities but the first `count` that were met.
  void truncate(std::size_t count) {
    for (; entries_.size() > count; entries_.pop_back()) places_.erase(entries_.back().entity);
  }

  /// In the order met.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// In the order of `precedes` on the entities.
  [[nodiscard]] std::vector<const Entry*> sorted() const {
    std::vector<const Entry*> all;
    all.reserve(entries_.size());
    for (const Entry& entry : entries_) all.push_back(&entry);
    std::sort(all.begin(), all.end(), [](const Entry* left, const Entry* right) {
      return precedes(*left->entity, *right->entity);
    });
    return all;
  }

 private:
  absl::flat_hash_map<const void*, std::size_t> places_;
  std::vector<Entry> entries_;
};

}  // namespace dexspec::engine
