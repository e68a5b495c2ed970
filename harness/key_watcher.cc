#include "harness/key_watcher.h"

#include <algorithm>
#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

#include "trace/records.h"

namespace dexspec::harness {
namespace {

const std::string no_value = "null";

bool same_place(const ref::RuleMark& left, const ref::RuleMark& right) {
  return left.phase == right.phase && left.transaction == right.transaction;
}

}  // namespace

std::vector<KeyChange> KeyWatcher::start(const Genesis& genesis, const RuleSet& rules) {
  dialect_ = {rules.release, genesis.chain};
  const DialectScope scope{dialect_};
  const StateChanges state = model_.start(genesis, rules);
  note(state);
  commit(state);
  return std::exchange(changes_, {});
}

std::vector<KeyChange> KeyWatcher::apply(const Block& block) {
  const DialectScope scope{dialect_};
  next_ = {.height = block.height, .cause = {.phase = ref::Phase::begin_block}};
  model_.listen([this](const ref::RuleMark& mark) { on_mark(mark); });
  const BlockResult result = model_.apply(block);
  model_.listen({});
  halted_ = result.halt;
  note(result.state);
  commit(result.state);
  std::erase_if(changes_, [&](const KeyChange& change) {
    return halted_ || (change.cause.phase == ref::Phase::transactions &&
                       result.txs.at(change.cause.transaction).code != 0);
  });
  return std::exchange(changes_, {});
}

void KeyWatcher::pass_over(const Block& block) {
  const DialectScope scope{dialect_};
  const BlockResult result = model_.apply(block);
  halted_ = result.halt;
  commit(result.state);
}

void KeyWatcher::on_mark(const ref::RuleMark& mark) {
  const std::size_t changes_before = changes_.size();
  note(model_.changes_so_far());
  auto& earlier = next_.earlier_rules;
  if (changes_.size() > changes_before || !same_place(mark, next_.cause)) {
    earlier.clear();
  } else if (!next_.cause.rule.empty()) {
    earlier.push_back(next_.cause.rule);
  }
  std::erase(earlier, mark.rule);
  next_.cause = mark;
}

void KeyWatcher::note(StateChanges so_far) {
  const Values now = watched(std::move(so_far));
  Values touched = now;
  touched.insert(changed_.begin(), changed_.end());  // A key may be back at its first value.
  for (const auto& [key, unused] : touched) {
    if (value_of(key, changed_) == value_of(key, now)) continue;
    KeyChange& change = changes_.emplace_back(next_);
    change.key = key;
    change.before = value_of(key, changed_);
    change.after = value_of(key, now);
  }
  changed_ = now;
}

KeyWatcher::Values KeyWatcher::watched(StateChanges changes) const {
  // This runs for every rule that applies, so the other tables are not even put into words.
  using Members =
      boost::describe::describe_members<Tables<ChangedRows>, boost::describe::mod_public>;
  boost::mp11::mp_for_each<Members>([&](auto table) {
    const std::string_view name = table.name;
    if (!name.starts_with(prefix_) && !prefix_.starts_with(name)) (changes.*table.pointer).clear();
  });
  Values values;
  for (trace::StateEntry& entry : trace::flatten(changes)) {
    if (entry.key.starts_with(prefix_)) {
      values.emplace(std::move(entry.key), std::move(entry.value));
    }
  }
  return values;
}

const std::string& KeyWatcher::value_of(const std::string& key, const Values& changed) const {
  for (const Values* values : {&changed, &committed_}) {
    if (const auto found = values->find(key); found != values->end()) return found->second;
  }
  return no_value;
}

void KeyWatcher::commit(const StateChanges& changes) {
  for (auto& [key, value] : watched(changes)) {
    if (value == no_value) {
      committed_.erase(key);
    } else {
      committed_[key] = std::move(value);
    }
  }
  changed_.clear();
}

}  // namespace dexspec::harness
