// `dexspec explain`: each change of a key of the state, and the rule that made it.
#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "harness/amounts.h"
#include "harness/key_watcher.h"
#include "harness/source.h"
#include "spec/catalogue.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/time.h"
#include "trace/records.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

using harness::changed_fields;
using harness::FieldChange;
using harness::KeyChange;
using harness::trimmed;
using support::json_texts;
using support::JsonObject;

constexpr std::array<std::string_view, 4> phase_names{"genesis", "begin_block", "transaction",
                                                      "end_block"};

bool in_transaction(const KeyChange& change) {
  return change.cause.phase == ref::Phase::transactions;
}

/// Their types without the package, each once.
std::vector<std::string> message_names(const KeyChange& change, const Block& block) {
  std::vector<std::string> names;
  if (!in_transaction(change)) return names;
  for (const Message& message : block.txs.at(change.cause.transaction)) {
    const std::string name{message.type_name().substr(message.type_name().rfind('.') + 1)};
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

std::string place_text(const KeyChange& change, const Block& block) {
  if (change.cause.phase == ref::Phase::genesis) return "genesis and block 1";
  const std::string height = "block " + std::to_string(change.height);
  if (change.cause.phase == ref::Phase::begin_block) return "start of " + height;
  if (change.cause.phase == ref::Phase::end_block) return "end of " + height;
  const std::string names = support::joined(message_names(change, block));
  return height + ", transaction " + std::to_string(change.cause.transaction) + " (" + names + ")";
}

/// The rule that writes a balance is seldom the one that chose the amount, so the rules that led
/// up to it are shown too.
std::string rule_text(const KeyChange& change) {
  constexpr std::size_t most_earlier = 5;
  if (change.cause.rule.empty()) return {};
  std::string text = "  " + paint(Colour::green, change.cause.rule);
  if (const auto* entry = catalogue::find(change.cause.rule)) {
    text += "  " + std::string{entry->title};
  }
  const std::span earlier{change.earlier_rules};
  if (earlier.empty()) return text + '\n';
  const std::string names = (earlier.size() > most_earlier ? "after ..., " : "after ") +
                            support::joined(earlier.last(std::min(earlier.size(), most_earlier)));
  text += "\n  " + paint(Colour::faint, names);
  return text + '\n';
}

std::string field_text(const FieldChange& field) {
  const auto shown = [&](const std::string& value) {
    if (value.empty()) return std::string{"(none)"};
    return field.change.empty() ? printable(support::quote(value)) : trimmed(value);
  };
  std::string text = "      " + (field.field.empty() ? "" : field.field + ": ");
  text += shown(field.before) + " -> " + shown(field.after);
  const bool shows_change = !field.change.empty() && !field.before.empty() && !field.after.empty();
  return text + (shows_change ? "  (" + trimmed(field.change) + ")" : "") + '\n';
}

/// A place or a rule is named once for the changes that share it.
std::string to_text(const std::vector<KeyChange>& changes, const Block& block) {
  std::string text;
  std::string last_place;
  std::string last_rule;
  for (const KeyChange& change : changes) {
    const std::string place = place_text(change, block);
    const std::string rule = rule_text(change);
    if (place != last_place) text += paint(Colour::bold, place) + '\n';
    if (place != last_place || rule != last_rule) text += rule;
    last_place = place;
    last_rule = rule;
    text += "    " + printable(change.key) + (change.after == "null" ? " is removed\n" : "\n");
    for (const FieldChange& field : changed_fields(change.before, change.after)) {
      text += field_text(field);
    }
  }
  return text;
}

std::string to_json(const KeyChange& change, const Block& block) {
  JsonObject amounts;
  for (const FieldChange& field : changed_fields(change.before, change.after)) {
    if (!field.change.empty()) {
      amounts.text(field.field.empty() ? "value" : field.field,
                   field.change.substr(field.change.starts_with('+') ? 1 : 0));
    }
  }
  return JsonObject{}
      .number("height", change.height)
      .text("time", support::format_time(block.time))
      .text("phase", phase_names.at(static_cast<std::size_t>(change.cause.phase)))
      .raw("transaction",
           in_transaction(change) ? std::to_string(change.cause.transaction) : "null")
      .raw("messages", json_texts(message_names(change, block)))
      .raw("rule", change.cause.rule.empty() ? "null" : support::quote(change.cause.rule))
      .raw("earlier_rules", json_texts(change.earlier_rules))
      .text("key", change.key)
      .raw("before", change.before)
      .raw("after", change.after)
      .raw("amounts", amounts.str())
      .str();
}

Exit explain(const Arguments& arguments) {
  const std::string key = arguments.text("KEY");
  const bool as_json = arguments.has("--json");
  harness::FileSource source = chosen_input(arguments, only_trace(arguments, "explain").path);
  harness::KeyWatcher watcher{key};
  std::size_t count = 0;
  std::vector<std::string> entries;
  const auto show = [&](const std::vector<KeyChange>& changes, const Block& block) {
    count += changes.size();
    if (!as_json) return print(to_text(changes, block));
    for (const KeyChange& change : changes) entries.push_back(to_json(change, block));
  };

  const trace::Header& header = *source.next().value().header;
  try {
    show(watcher.start(header.genesis, trace::parse_rules(header.rules)),
         {.height = 1, .time = header.genesis.time});
  } catch (const InvalidGenesis& invalid) {
    throw harness::genesis_error(source.file(), invalid);
  }
  while (const auto line = source.next()) {
    show(watcher.apply(line->block), line->block);
    if (!watcher.halted()) continue;
    complain("the chain halts in block " + std::to_string(line->block.height));
    break;
  }
  if (count == 0) {
    throw UsageError{"no key of " + source.file()->name() + " begins with " + support::quote(key) +
                     "; keys look like balances/SUBACCOUNT/DENOM, bank/ADDRESS/DENOM or "
                     "positions/MARKET/SUBACCOUNT"};
  }
  print(as_json ? JsonObject{}.text("key", key).raw("changes", support::json_array(entries)).str() +
                      '\n'
                : counted(count, "change") + '\n');
  return Exit::holds;
}

}  // namespace

Command explain_command() {
  return {
      .name = "explain",
      .summary = "List each change of a state key, and the rule that made it.",
      .details =
          "Replays the trace on the reference model. Each change comes with its block, its "
          "transaction, its rule and its amounts, also when a later rule of the same block "
          "reverses it. A failed transaction changes nothing and is left out.",
      .operands = {trace_operand(),
                   {.name = "KEY", .help = "A state key or its beginning, such as balances/0x1f."}},
      .options = {rules_option(), chain_option(), json_option()},
      .examples = {{"dexspec explain trace.jsonl positions", "Follow every position."},
                   {"dexspec explain trace.jsonl balances/0x1111111111 --json",
                    "Follow the protocol's fees, for a program."}},
      .run = explain,
  };
}

}  // namespace dexspec::cli
