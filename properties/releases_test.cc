// Chains under the later releases and other profiles.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>

#include "harness/compare.h"
#include "properties/generated_source.h"
#include "ref/model.h"
#include "trace/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::properties {
namespace {

/// As in a campaign, every third is unconstrained.
trace::Trace chain_of(std::uint64_t seed, Recipe recipe) {
  recipe.style = seed % 3 == 0 ? Style::unconstrained : Style::guided;
  SeededChoices choices{seed};
  ref::Model model;
  trace::Trace played;
  const harness::Verdict verdict =
      play(choices, recipe,
           {.model = &model, .invariants = false, .observers = {harness::keeper(played)}});
  EXPECT_EQ(verdict.status(), harness::Status::passed) << seed << ": " << verdict.reason();
  return played;
}

bool ends_otherwise(const trace::Trace& chain, const RuleSet& rules) {
  ref::Model model;
  model.start(chain.header.genesis, rules);
  return std::ranges::any_of(chain.steps, [&](const trace::Step& step) {
    return harness::compare(step.block, *step.expect, model.apply(step.block))
        .difference.has_value();
  });
}

/// Stops at the first chain that shows a switch. With `COUNT_SEEDS=N` it prints how many of N do.
void check_every_change_shows(Release release, Release previous) {
  const char* const counted = std::getenv("COUNT_SEEDS");
  const std::uint64_t seeds = counted != nullptr ? std::stoull(counted) : 400;
  const RuleSet& rules = rule_set_of(release).switches;
  const DialectScope scope{{release}};
  std::vector<trace::Trace> chains;
  for (const auto& [name, member] : trace::switches()) {
    if (rules.*member == rule_set_of(previous).switches.*member) continue;
    RuleSet without = rules;
    without.*member = false;
    int showing = 0;
    for (std::size_t index = 0; index < seeds && (showing == 0 || counted != nullptr); ++index) {
      if (index == chains.size())
        chains.push_back(chain_of(index + 1, {.blocks = 40, .rules = rules}));
      showing += ends_otherwise(chains[index], without) ? 1 : 0;
    }
    if (counted != nullptr) std::cout << name << ": " << showing << std::endl;
    EXPECT_GT(showing, 0) << "no chain depends on " << name;
  }
}

TEST(Releases, EveryChangeOf118Shows) { check_every_change_shows(Release::v1_18, Release::v1_17); }
TEST(Releases, EveryChangeOf120Shows) { check_every_change_shows(Release::v1_20, Release::v1_18); }

TEST(Releases, NoMutationPutsASubaccountIntoCrossMargin) {
  const Recipe recipe{
      .blocks = 60,
      .rules = rule_set_of(Release::v1_20).switches,
      .messages = {std::string{MsgUpdateSubaccountRiskProfile::type},
                   std::string{MsgUpdateParams::type}, std::string{MsgSubmitProposal::type}}};
  for (std::uint64_t seed = 3; seed <= 60; seed += 3) {
    EXPECT_EQ(chain_of(seed, recipe).steps.size(), recipe.blocks);
  }
}

TEST(Profiles, AForksChainHasNoAddressOrTokenOfInjective) {
  const Recipe recipe{
      .blocks = 20, .rules = rule_set_of(Release::v1_20).switches, .chain = {"byb", "ubyb"}};
  for (std::uint64_t seed = 1; seed <= 9; ++seed) {
    const std::string text = trace::encode_trace(chain_of(seed, recipe));
    for (const std::string_view part : {"inj1", "INJ1", "injvaloper", "\"inj\""}) {
      EXPECT_EQ(text.find(part), text.npos) << part << " in seed " << seed;
    }
    EXPECT_NE(text.find("byb1"), text.npos);
  }
}

TEST(Profiles, TheNativeTokenMayHaveTheDenomOfAnother) {
  const Genesis genesis = chain_of(1, {.blocks = 10, .chain = {.denom = "usdt"}}).header.genesis;
  EXPECT_EQ(genesis.denom_decimals.at("usdt"), 18U);
  EXPECT_EQ(genesis.denom_decimals.at("inj"), 6U);
}

}  // namespace
}  // namespace dexspec::properties
