// Plants a corruption in a recording, and finds which invariants object to it.
#pragma once

#include <functional>
#include <set>

#include "invariants/checker.h"
#include "trace/reader.h"

namespace dexspec::invariants {

/// One line of a trace, open to tampering. The header has an empty block and no earlier state.
struct Scene {
  const ObservedState& before;
  Block& block;
  BlockResult& result;

  [[nodiscard]] bool is_header() const { return block.height == 0; }
  [[nodiscard]] bool has_success() const;

  /// A row's value after this line, which is added to the changes if it is not among them.
  template <class Key, class Value>
  std::optional<Value>& edit(ChangedRows<Key, Value>& changes, const Rows<Key, Value>& old,
                             const Key& key) const {
    auto row = changes.begin();
    while (row != changes.end() && row->first < key) ++row;
    if (row != changes.end() && row->first == key) return row->second;
    const auto value = old.find(key);
    return changes.emplace(row, key, value == old.end() ? Value{} : value->second)->second;
  }

  /// These keep the update events in step with the state.
  void add_to_deposit(const BalanceKey& key, std::int64_t available, std::int64_t total);
  void set_position(const PositionKey& key, const Position& position);

  void add_coins(const BankKey& key, std::int64_t amount);
  /// Takes them from the richest account that is no module.
  void move_coins_to(const BankKey& key, std::int64_t amount);

  /// The first event of this kind in any phase, or null.
  template <class Kind>
  Kind* event() {
    for (Event* each : events()) {
      if (auto* found = std::get_if<Kind>(&each->body)) return found;
    }
    return nullptr;
  }

  /// Every message of this kind.
  template <class Kind>
  std::vector<Kind*> messages() {
    std::vector<Kind*> found;
    for (Transaction& transaction : block.txs) {
      for (Message& message : transaction) {
        if (auto* body = std::get_if<Kind>(&message.body)) found.push_back(body);
      }
    }
    return found;
  }

  std::vector<Event*> events();
};

/// The recording `conformance/NAME.jsonl.gz`.
trace::Trace recording(const std::string& name);

/// Shows `tamper` each line in turn, and returns the violations of the first line that has any, or
/// one of `awaited` if that is given. Every line gets `marks`.
Violations first_violations(trace::Trace trace, const std::function<void(Scene&)>& tamper,
                            const std::vector<FaultMark>& marks = {},
                            std::string_view awaited = "");

}  // namespace dexspec::invariants
