// Chains that are limited to some messages.
#include <gtest/gtest.h>

#include <stdexcept>

#include "properties/generator.h"
#include "ref/model.h"
#include "spec/lifetimes.h"
#include "spec/rule_sets.h"

namespace dexspec::properties {
namespace {

using Types = std::set<std::string>;

template <class... Kinds>
Types types() {
  return {std::string{Kinds::type}...};
}

template <class... Kinds>
Types types_of(const std::variant<Kinds...>* /*body*/) {
  return types<Kinds...>();
}

template <class... Twins>
Types types_of(const InV1beta1<Twins...>* /*message*/) {
  return {std::string{v1beta1_name<Twins>.text()}...};
}

Types all_types(const RuleSet& rules) {
  Types all = types_of(static_cast<const Message::Body*>(nullptr));
  all.merge(types_of(static_cast<const V1Message*>(nullptr)));
  std::erase_if(all, [&](const std::string& type) {
    const std::optional<Lifetime> life = lifetime_of_type(type);
    return !life || !life->includes(rules.release);
  });
  return all;
}

constexpr RuleSet latest = rule_sets.back().switches;

Types spot_types() {
  return types<MsgDeposit, MsgWithdraw, MsgCreateSpotLimitOrder, MsgCancelSpotOrder>();
}

/// What some chains have held, in all.
struct Tally {
  std::map<std::string, int> sent;
  std::map<std::string, int> succeeded;
  int blocks = 0;
  int empty_blocks = 0;
  int spot_executions = 0;

  void count(const std::vector<Message>& messages, bool success) {
    for (const Message& message : messages) {
      const std::string type{message.type_name()};
      ++sent[type];
      succeeded[type] += success ? 1 : 0;
      if (const auto* inner = message.inner()) count(*inner, success);
    }
  }

  void count(const Block& block, const BlockResult& result) {
    ++blocks;
    empty_blocks += block.txs.empty() ? 1 : 0;
    for (std::size_t index = 0; index < block.txs.size(); ++index) {
      count(block.txs[index], !result.halt && result.txs[index].code == 0);
    }
    for (const Event& event : result.end_events) {
      spot_executions += std::holds_alternative<EventBatchSpotExecution>(event.body) ? 1 : 0;
    }
  }

  [[nodiscard]] Types seen() const {
    Types types;
    for (const auto& [type, count] : sent) types.insert(type);
    return types;
  }
};

Tally play(const Recipe& recipe, std::uint64_t first_seed, std::uint64_t last_seed) {
  Tally tally;
  for (std::uint64_t seed = first_seed; seed <= last_seed; ++seed) {
    SeededChoices choices{seed};
    Generator generator{choices, recipe};
    ref::Model model;
    ObservedState state;
    state.apply(model.start(generator.genesis(), recipe.rules));
    for (std::size_t done = 0; done < recipe.blocks; ++done) {
      const Block block = generator.next_block(state);
      const BlockResult result = model.apply(block);
      tally.count(block, result);
      if (result.halt) break;
      state.apply(result.state);
    }
  }
  return tally;
}

Genesis genesis_for(const Types& messages, std::uint64_t seed) {
  SeededChoices choices{seed};
  return Generator{choices, {.messages = messages}}.genesis();
}

TEST(Messages, EachAppearsAloneWhenItAloneIsListed) {
  for (const RuleSet& rules : {RuleSet{}, latest}) {
    for (const std::string& type : all_types(rules)) {
      for (const Style style : {Style::guided, Style::unconstrained}) {
        const Recipe recipe{.style = style, .blocks = 4, .rules = rules, .messages = {type}};
        EXPECT_EQ(play(recipe, 1, 1).seen(), Types{type});
      }
    }
  }
}

TEST(Messages, NoOtherAppearsUnderAnyListAndFocus) {
  SeededChoices choices{1};
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    Recipe recipe{.style = seed % 2 == 0 ? Style::guided : Style::unconstrained,
                  .blocks = 12,
                  .focus = std::string{focus_areas()[seed % focus_areas().size()]},
                  .rules = choices.among(rule_sets).switches};
    const Types all = all_types(recipe.rules);
    for (int count = choices.among({2, 4, 10, 40}); count > 0; --count) {
      recipe.messages.insert(choices.among(all));
    }
    if (choices.one_in(2)) recipe.messages.emplace(MsgSubmitProposal::type);
    const Types seen = play(recipe, seed, seed).seen();
    EXPECT_FALSE(seen.empty()) << "seed " << seed;
    for (const std::string& type : seen) {
      EXPECT_TRUE(recipe.messages.contains(type)) << type << " in seed " << seed;
    }
  }
}

void expect_full_blocks_of_successes(const Recipe& recipe) {
  Tally tally = play(recipe, 1, 4);
  EXPECT_LT(tally.empty_blocks * 20, tally.blocks) << *recipe.messages.begin();
  for (const std::string& type : recipe.messages) {
    EXPECT_GT(tally.succeeded[type] * 2, tally.sent[type]) << type;
  }
}

TEST(Messages, ListedOnesFillTheBlocksAndMostlySucceed) {
  const std::vector<Types> lists{
      spot_types(),
      types<MsgWithdraw>(),
      types<MsgCancelSpotOrder>(),
      types<MsgCreateSpotMarketOrder>(),
      types<MsgCreateDerivativeLimitOrder, MsgCancelDerivativeOrder>(),
      types<MsgCreateBinaryOptionsLimitOrder>(),
      types<MsgBatchUpdateOrders>(),
      types<MsgLiquidatePosition>(),
      types<MsgIncreasePositionMargin, MsgRelayPythPrices>(),
      types<MsgUnderwrite, MsgRequestRedemption>(),
      types<MsgInstantSpotMarketLaunch>(),
      types<MsgInstantPerpetualMarketLaunch>(),
      types<MsgSubmitProposal, AuthorityMessage<SpotMarketParamUpdateProposal>>(),
      types<MsgSubmitProposal, AuthorityMessage<DerivativeMarketParamUpdateProposal>>(),
  };
  for (const Types& messages : lists) {
    expect_full_blocks_of_successes({.blocks = 50, .messages = messages});
  }
  // Few blocks, since batches of liquidations soon empty an insurance fund and pause its market.
  for (const Types& messages : {types<MsgActivatePostOnlyMode>(), types<MsgClaimVoucher>(),
                                types<MsgBatchLiquidatePositions>()}) {
    expect_full_blocks_of_successes({.blocks = 6, .rules = latest, .messages = messages});
  }
}

TEST(Messages, WithoutAListBothVersionsAndWrappersSucceed) {
  Tally tally = play({.blocks = 40}, 1, 12);
  for (const std::string_view type :
       {MsgCreateSpotLimitOrder::type, v1beta1_name<MsgCreateSpotLimitOrder>.text(), MsgGrant::type,
        MsgExec::type}) {
    EXPECT_GT(tally.succeeded[std::string{type}], 10) << type;
  }
}

TEST(Messages, SpotOrdersKeepTrading) {
  const Tally tally = play({.messages = spot_types()}, 1, 5);
  EXPECT_GT(tally.spot_executions * 2, tally.blocks);
}

TEST(Messages, TheGenesisOfDepositsHasOnlyFunds) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Genesis genesis = genesis_for(types<MsgDeposit, MsgWithdraw>(), seed);
    EXPECT_TRUE((genesis == Genesis{.time = genesis.time,
                                    .bank = genesis.bank,
                                    .exchange = {.balances = genesis.exchange.balances}}));
  }
}

TEST(Messages, TheGenesisOfSpotOrdersAddsOnlySpotMarkets) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Genesis genesis = genesis_for(spot_types(), seed);
    EXPECT_FALSE(genesis.exchange.spot_markets.empty());
    EXPECT_TRUE((genesis == Genesis{.time = genesis.time,
                                    .bank = genesis.bank,
                                    .denom_decimals = genesis.denom_decimals,
                                    .exchange = {.spot_markets = genesis.exchange.spot_markets,
                                                 .balances = genesis.exchange.balances}}));
  }
}

TEST(Messages, TheGenesisOfDerivativeOrdersHasTheirMarketsAndPrices) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Genesis genesis = genesis_for(types<MsgCreateDerivativeLimitOrder>(), seed);
    EXPECT_FALSE(genesis.exchange.derivative_markets.empty());
    EXPECT_FALSE(genesis.oracle == OracleGenesis{});
    EXPECT_TRUE(genesis.exchange.spot_markets.empty());
    EXPECT_TRUE(genesis.exchange.binary_options_markets.empty());
    EXPECT_TRUE(genesis.insurance == InsuranceGenesis{});
  }
}

TEST(Messages, AnUnknownTypeOrALaterReleasesIsRefused) {
  EXPECT_THROW(genesis_for(types<MsgClaimVoucher>(), 1), std::invalid_argument);
  EXPECT_THROW(genesis_for({"MsgDeposit"}, 1), std::invalid_argument);
}

}  // namespace
}  // namespace dexspec::properties
