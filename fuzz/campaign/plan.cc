#include "fuzz/campaign/plan.h"

#include <algorithm>
#include <charconv>

#include "harness/scope.h"
#include "support/input_error.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/chain_profile.h"
#include "trace/records.h"
#include "trace/rule_sets.h"

namespace dexspec::fuzz {
namespace {

using properties::Style;
using support::InputError;

/// The settings that decide a seed's result, by the names of their options.
std::vector<std::pair<std::string, std::string>> settings_of(const Plan& plan) {
  return {{"against", plan.against},
          {"strict", plan.strict ? "true" : "false"},
          {"generator", plan.generator},
          {"blocks", std::to_string(plan.blocks)},
          {"focus", plan.focus},
          {"rules", plan.rules},
          {"messages", support::joined(plan.messages, ",")},
          {"compare", plan.compare},
          {"accept", plan.accept},
          {"chain", trace::format_chain(plan.chain)}};
}

/// The oldest that holds every setting. A release that passed over one would take the campaign for
/// another.
int format_of(const Plan& plan) {
  if (plan.chain != ChainProfile{}) return 3;
  return plan.messages.empty() && plan.compare == "all" && plan.accept.empty() ? 1 : 2;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, const std::string& field) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size() || number > largest_seed) {
    throw InputError{
        support::quote(text) + " is not a whole number from 0 to " + std::to_string(largest_seed),
        field};
  }
  return number;
}

Seeds parse_seeds(std::string_view range, std::string_view shard) {
  const std::size_t dots = range.find("..");
  Seeds seeds{.first = parse_count(range.substr(0, dots), "--seeds"),
              .last = parse_count(dots == range.npos ? range : range.substr(dots + 2), "--seeds")};
  if (seeds.last < seeds.first) throw InputError{"the last seed is below the first", "--seeds"};
  if (shard.empty()) return seeds;

  const std::size_t slash = shard.find('/');
  if (slash == shard.npos) throw InputError{"expected I/N, such as 2/8", "--shard"};
  const std::uint64_t index = parse_count(shard.substr(0, slash), "--shard");
  seeds.shards = parse_count(shard.substr(slash + 1), "--shard");
  if (seeds.shards == 0 || index > seeds.shards) {
    throw InputError{"in I/N, N must be at least 1 and at least I", "--shard"};
  }
  seeds.shard = index % seeds.shards;
  return seeds;
}

properties::Recipe Plan::recipe_for(std::uint64_t seed) const {
  const bool unconstrained = generator == "unconstrained" || (generator == "both" && seed % 3 == 0);
  return {unconstrained ? Style::unconstrained : Style::guided,
          blocks,
          focus,
          trace::parse_rules(rules),
          messages,
          chain};
}

std::string Plan::conflict_with(const Plan& other) const {
  const auto own = settings_of(*this);
  const auto others = settings_of(other);
  const auto [left, right] = std::mismatch(own.begin(), own.end(), others.begin());
  if (left == own.end()) return {};
  return "--" + left->first + ' ' + support::quote(left->second) + ", not " +
         support::quote(right->second);
}

std::string to_json(const Plan& plan) {
  const Seeds& seeds = plan.seeds;
  const int format = format_of(plan);
  support::JsonObject json;
  json.number("dexspec_campaign", format)
      .text("against", plan.against)
      .boolean("strict", plan.strict)
      .text("generator", plan.generator)
      .number("blocks", plan.blocks)
      .text("focus", plan.focus)
      .text("rules", plan.rules)
      .text("seeds", std::to_string(seeds.first) + ".." + std::to_string(seeds.last))
      .text("shard", std::to_string(seeds.shard) + '/' + std::to_string(seeds.shards));
  if (format >= 2) {
    json.raw("messages", support::json_texts(plan.messages));
    json.text("compare", plan.compare).text("accept", plan.accept);
  }
  if (format >= 3) json.raw("chain", trace::to_json(plan.chain));
  return json.str();
}

Plan decode_plan(support::Json json) {
  const std::string version = json.at("dexspec_campaign").text();
  if (version != "1" && version != "2" && version != "3") {
    throw InputError{"format " + version + " needs a newer dexspec", "dexspec_campaign"};
  }
  Plan plan{.against = json.at("against").text(),
            .strict = json.at("strict").boolean(),
            .generator = json.at("generator").text(),
            .blocks = parse_count(json.at("blocks").text(), "blocks"),
            .focus = json.at("focus").text(),
            .rules = json.at("rules").text(),
            .seeds = parse_seeds(json.at("seeds").text(), json.at("shard").text())};
  trace::parse_rules(plan.rules);  // A damaged one shows now, with its file.
  if (version == "1") return plan;
  for (const support::Json type : json.at("messages").elements()) {
    plan.messages.emplace(trace::message_type_named(type.text()));
  }
  plan.compare = json.at("compare").text();
  plan.accept = json.at("accept").text();
  harness::parse_parts(plan.compare);
  if (version == "3") plan.chain = trace::decode_chain(json.at("chain"));
  return plan;
}

std::string gen_command_line(std::uint64_t seed, const properties::Recipe& recipe) {
  std::string line =
      "dexspec gen --seed " + std::to_string(seed) + " --blocks " + std::to_string(recipe.blocks);
  if (recipe.style == Style::unconstrained) line += " --generator unconstrained";
  if (!recipe.focus.empty()) line += " --focus " + recipe.focus;
  if (!recipe.messages.empty()) line += " --messages " + support::joined(recipe.messages, ",");
  if (recipe.rules != RuleSet{}) line += " --rules " + trace::format_rules(recipe.rules);
  if (recipe.chain != ChainProfile{}) line += " --chain " + trace::format_chain(recipe.chain);
  return line;
}

}  // namespace dexspec::fuzz
