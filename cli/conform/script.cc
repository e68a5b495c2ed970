#include "cli/conform/script.h"

#include <algorithm>

#include "cli/replay.h"
#include "harness/key_watcher.h"
#include "trace/reader.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

class ScriptReader {
 public:
  ScriptReader(const std::string& path, const std::optional<RuleSet>& rules, Script& script)
      : reader_{path}, script_{script} {
    script_.header = reader_.header();
    trusts_recording_ = !rules || *rules == trace::parse_rules(script_.header.rules);
    if (!trusts_recording_) script_.header.rules = trace::format_rules(*rules);
    model_.listen([this](const ref::RuleMark& mark) { marks_.push_back(mark); });
  }

  void read() {
    const RuleSet rules = trace::parse_rules(script_.header.rules);
    bool goes_on = add({.height = 1, .time = script_.header.genesis.time},
                       BlockResult{.state = start_chain(model_, reader_, rules)});
    while (goes_on) {
      const std::optional<Block> block = reader_.next();
      goes_on = block && add(*block, model_result(*block));
    }
  }

 private:
  [[nodiscard]] std::optional<support::Json> recording() const {
    return trusts_recording_ ? reader_.expect() : std::nullopt;
  }

  /// Nothing once the model has halted, which a recording may not have.
  std::optional<BlockResult> model_result(const Block& block) {
    if (model_halted_) return std::nullopt;
    BlockResult result = model_.apply(block);
    model_halted_ = result.halt;
    return result;
  }

  /// Whether the chain goes on.
  bool add(const Block& block, const std::optional<BlockResult>& result) {
    if (!result && !recording()) return false;
    ScriptLine& line = script_.lines.emplace_back();
    line.block = block;
    line.marks = std::exchange(marks_, {});
    if (recording() && (!result || differs(*recording(), block, *result))) {
      line.expect = recording()->dump();
      const auto halt = recording()->find("halt");
      return !halt || halt->dump() != "true";
    }
    // An `expect` may spell its values in other ways than an adapter must.
    line.expect = block.height == 1 ? trace::encode_result(result->state)
                                    : trace::encode_result(block, *result);
    return !result->halt;
  }

  bool differs(support::Json expect, const Block& block, const BlockResult& result) {
    try {
      return trace::compare(expect, block, result).has_value();
    } catch (support::InputError& error) {
      throw reader_.file().locate(error.inside("expect"));
    }
  }

  trace::Reader reader_;
  Script& script_;
  ref::Model model_;
  std::vector<ref::RuleMark> marks_;
  bool trusts_recording_ = true;
  bool model_halted_ = false;
};

void add_once(std::vector<std::string_view>& rules, std::string_view rule) {
  if (!rule.empty() && std::ranges::count(rules, rule) == 0) rules.push_back(rule);
}

/// The key in a field such as `state["balances/0x…/inj"].total_balance`.
std::string state_key(const std::string& field) {
  constexpr std::string_view opening = "state[\"";
  if (!field.starts_with(opening)) return {};
  return field.substr(opening.size(), field.find("\"]") - opening.size());
}

std::vector<std::string_view> rules_that_change(const Script& script, std::int64_t height,
                                                const std::string& key) {
  KeyWatcher watcher{key};
  watcher.start(script.header.genesis, trace::parse_rules(script.header.rules));
  std::vector<std::string_view> rules;
  for (const ScriptLine& line : std::span{script.lines}.subspan(1)) {
    if (watcher.halted() || line.block.height > height) break;
    if (line.block.height < height) {
      watcher.pass_over(line.block);
      continue;
    }
    for (const KeyChange& change : watcher.apply(line.block)) {
      if (change.key != key) continue;
      for (const std::string_view rule : change.earlier_rules) add_once(rules, rule);
      add_once(rules, change.cause.rule);
    }
  }
  return rules;
}

bool applies_at(const ref::RuleMark& mark, const trace::Difference& difference) {
  if (difference.transaction) {
    return mark.phase == ref::Phase::transactions && mark.transaction == *difference.transaction;
  }
  if (difference.field.starts_with("begin_events")) return mark.phase == ref::Phase::begin_block;
  if (difference.field.starts_with("end_events") || difference.field.starts_with("proposals")) {
    return mark.phase == ref::Phase::end_block;
  }
  return true;
}

}  // namespace

Script read_script(const std::string& path, const std::optional<RuleSet>& rules) {
  Script script;
  try {
    ScriptReader{path, rules, script}.read();
  } catch (const Unsupported& refusal) {
    script.unsupported = refusal.what();
  }
  return script;
}

std::vector<std::string_view> rules_at(const Script& script, const trace::Difference& difference) {
  const auto index = static_cast<std::size_t>(difference.height - 1);
  std::vector<std::string_view> rules;
  if (index >= script.lines.size()) return rules;
  if (const std::string key = state_key(difference.field); !key.empty() && index > 0) {
    rules = rules_that_change(script, difference.height, key);
  }
  if (!rules.empty()) return rules;
  for (const ref::RuleMark& mark : script.lines[index].marks) {
    if (applies_at(mark, difference)) add_once(rules, mark.rule);
  }
  return rules;
}

}  // namespace dexspec::cli
