// Replays a chain on the model, and says which rule made each change to some keys of the state.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "ref/model.h"

namespace dexspec::harness {

struct KeyChange {
  std::int64_t height = 1;
  ref::RuleMark cause;  ///< The last rule that began before the change. None in a genesis.
  /// The rules that began before that one, since the last change in the same transaction or phase.
  std::vector<std::string_view> earlier_rules;
  std::string key;
  std::string before;  ///< JSON text; `null` for a key that does not exist.
  std::string after;
};

class KeyWatcher {
 public:
  /// Watches the keys that begin with `prefix`.
  explicit KeyWatcher(std::string prefix) : prefix_{std::move(prefix)} {}

  std::vector<KeyChange> start(const Genesis& genesis, const RuleSet& rules);
  /// The changes in the order in which they were made. A failed transaction leaves none.
  std::vector<KeyChange> apply(const Block& block);
  /// Runs a block much faster, without asking who changed what.
  void pass_over(const Block& block);

  [[nodiscard]] bool halted() const { return halted_; }

 private:
  using Values = std::map<std::string, std::string>;

  void on_mark(const ref::RuleMark& mark);
  void note(StateChanges so_far);
  [[nodiscard]] Values watched(StateChanges changes) const;
  [[nodiscard]] const std::string& value_of(const std::string& key, const Values& changed) const;
  void commit(const StateChanges& changes);

  std::string prefix_;
  Dialect dialect_;
  ref::Model model_;
  bool halted_ = false;
  Values committed_;  ///< As the running block found them.
  Values changed_;    ///< What it has made of them so far.
  KeyChange next_;    ///< The place of whatever changes now.
  std::vector<KeyChange> changes_;
};

}  // namespace dexspec::harness
