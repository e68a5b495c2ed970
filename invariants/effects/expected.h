// A table as a block's messages must leave it.
#pragma once

#include <algorithm>
#include <functional>

#include "invariants/effects/effects.h"

namespace dexspec::invariants::effects {

template <class Key, class Value>
class Expected {
 public:
  Expected(std::string_view name, const Rows<Key, Value>& before, const Rows<Key, Value>& after,
           const ChangedRows<Key, Value>& changes)
      : name_{name}, before_{before}, after_{after} {
    for (const auto& entry : changes) (*this)[entry.first];
  }

  /// The row so far, which starts as it was before the block.
  std::optional<Value>& operator[](const Key& key) {
    const auto [entry, is_new] = rows_.try_emplace(key);
    if (const Value* old = is_new ? find(before_, key) : nullptr) entry->second = *old;
    return entry->second;
  }

  /// `excuse` copies what no message decides, from the row as shown to the row as expected.
  template <class Excuse>
  void check(Verdict& verdict, const Excuse& excuse) {
    for (auto& [key, expected] : rows_) {
      const Value* shown = find(after_, key);
      excuse(key, shown, expected);
      if (verdict.holds(shown ? expected == *shown : !expected)) continue;
      std::string clause = shown ? "no message gave it this value" : "it is missing";
      if constexpr (boost::describe::has_describe_members<Value>::value) {
        if (shown && expected) clause = "its " + difference(*shown, *expected);
      }
      if constexpr (std::is_same_v<Key, Whole>) {
        verdict.report({std::string{name_}}, clause);
      } else if constexpr (std::is_same_v<Key, SubaccountId>) {
        verdict.report({std::string{name_} + '/' + to_string(key), {}, {}, owner_of(key)}, clause);
      } else {
        verdict.report(about(name_, key), clause);
      }
    }
  }

  void check(Verdict& verdict) {
    check(verdict, [](const auto&...) {});
  }

 private:
  std::string_view name_;
  const Rows<Key, Value>& before_;
  const Rows<Key, Value>& after_;
  std::map<Key, std::optional<Value>> rows_;
};

/// The arguments of the constructor, for the table of this name.
#define DEXSPEC_TABLE(step, name) #name, (step).before.name, (step).after.name, (step).changes.name

/// Puts an item in a list that is sorted by `key_of`, in place of any with the same key.
template <class Item, class KeyOf>
void put(std::optional<std::vector<Item>>& list, const Item& item, const KeyOf& key_of) {
  if (!list) list.emplace();
  const auto key = std::invoke(key_of, item);
  const auto place = std::ranges::lower_bound(*list, key, {}, key_of);
  if (place != list->end() && std::invoke(key_of, *place) == key) {
    *place = item;
  } else {
    list->insert(place, item);
  }
}

/// A list without entries has no row.
template <class Item, class Test>
void drop(std::optional<std::vector<Item>>& list, const Test& test) {
  if (list) std::erase_if(*list, test);
  if (list && list->empty()) list.reset();
}

}  // namespace dexspec::invariants::effects
