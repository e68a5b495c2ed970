// The generators, the loop, the shrinker and the suite themselves.
#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include "harness/shrinker.h"
#include "properties/suite.h"
#include "ref/decimal.h"
#include "ref/model.h"
#include "trace/writer.h"

namespace dexspec::properties {
namespace {

using ref::operator+;
using harness::count_messages;
using harness::Failure;
using harness::Shrunk;
using trace::Trace;

/// The model, with each result passed through `tamper`.
class Tampered final : public Implementation {
 public:
  explicit Tampered(std::function<void(BlockResult&)> tamper) : tamper_{std::move(tamper)} {}
  StateChanges start(const Genesis& genesis, const RuleSet& rules) override {
    return model_.start(genesis, rules);
  }
  BlockResult apply(const Block& block) override {
    BlockResult result = model_.apply(block);
    tamper_(result);
    return result;
  }
  [[nodiscard]] const std::vector<FaultMark>& faults() const override { return model_.faults(); }

 private:
  ref::Model model_;
  std::function<void(BlockResult&)> tamper_;
};

void raise_spot_fees(BlockResult& result) {
  for (Event& event : result.end_events) {
    if (auto* execution = std::get_if<EventBatchSpotExecution>(&event.body)) {
      for (auto& trade : execution->trades) trade.fee = trade.fee + ref::power_of_ten(-18);
    }
  }
}

void mint_a_coin(BlockResult& result) {
  if (result.state.bank.empty() || !result.state.bank[0].second) return;
  result.state.bank[0].second = *result.state.bank[0].second + Integer{1};
}

Trace generated(Choices& choices, const Recipe& recipe) {
  ref::Model model;
  Trace played;
  play(choices, recipe,
       {.model = &model, .invariants = false, .observers = {harness::keeper(played)}});
  return played;
}

TEST(Choices, ASeedGivesTheNumbersOfSplitMix64) {
  SeededChoices choices{0};
  EXPECT_EQ(choices.below(UINT64_MAX), 0xe220a8397b1dcdaf);
  EXPECT_EQ(choices.below(UINT64_MAX), 0x6e789e6aa1b965f4);
}

TEST(Choices, BytesAreSpentAsTheBoundNeedsAndThenGiveZero) {
  const std::array<std::uint8_t, 3> bytes{7, 1, 2};
  ByteChoices choices{bytes};
  EXPECT_EQ(choices.below(1), 0U);
  EXPECT_EQ(choices.below(5), 2U);
  EXPECT_EQ(choices.below(1000), 513U);
  EXPECT_TRUE(choices.exhausted());
  EXPECT_EQ(choices.below(1000), 0U);
}

TEST(Generator, RecordedBytesGiveTheSameChain) {
  const Recipe recipe{.style = Style::unconstrained, .blocks = 10};
  SeededChoices seeded{5};
  RecordedChoices recorded{seeded};
  const Trace original = generated(recorded, recipe);
  ByteChoices bytes{recorded.bytes()};
  EXPECT_EQ(trace::encode_trace(generated(bytes, recipe)), trace::encode_trace(original));
}

TEST(Generator, AChainReadsBackAsItWasWritten) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    SeededChoices choices{seed};
    const Trace original = generated(choices, {.style = Style::unconstrained, .blocks = 25});
    const std::string text = trace::encode_trace(original);
    const Trace read = trace::read_trace(trace::Reader{support::Memory{text}});
    EXPECT_TRUE(read.header.genesis == original.header.genesis);
    ASSERT_EQ(read.steps.size(), original.steps.size());
    for (std::size_t index = 0; index < read.steps.size(); ++index) {
      EXPECT_TRUE(read.steps[index].block == original.steps[index].block) << seed << ' ' << index;
    }
  }
}

TEST(Generator, MostGuidedTransactionsSucceedWhateverTheFocus) {
  ref::Model model;
  std::uint64_t transactions = 0;
  std::uint64_t successes = 0;
  for (const std::string_view area : focus_areas()) {
    SeededChoices choices{transactions};
    const harness::Verdict verdict =
        play(choices, {.blocks = 30, .focus = std::string{area}}, {.model = &model});
    EXPECT_FALSE(verdict.failure) << area << ": " << describe(*verdict.failure);
    transactions += verdict.work.transactions;
    successes += verdict.work.successes;
  }
  EXPECT_GT(successes * 100, transactions * 60);
}

TEST(Generator, RefusesAnUnknownFocus) {
  SeededChoices choices{1};
  EXPECT_THROW((Generator{choices, {.focus = "lunch"}}), std::invalid_argument);
}

TEST(Match, AnExceptionInTheRivalIsAFailureAndInTheModelMayBeASkip) {
  ref::Model model;
  Tampered refusing{[](BlockResult&) { throw Unsupported{"no"}; }};
  SeededChoices choices{1};
  EXPECT_EQ(play(choices, {}, {&model, &refusing}).failure.value().cause, "exception in the rival");
  EXPECT_EQ(play(choices, {}, {&refusing}).skip.value().reason, "no");
}

TEST(Shrinker, CutsAWrongLastDigitOfAFeeDownToAFewMessages) {
  ref::Model model;
  Tampered rival{raise_spot_fees};
  const harness::Setup setup{.model = &model, .subject = &rival, .invariants = false};
  SeededChoices choices{3};
  const Trace long_trace = generated(choices, {.blocks = 60, .focus = "spot"});
  const Failure failure = judge(long_trace, setup).failure.value();
  EXPECT_EQ(failure.cause, "mismatch in end_events.trades.fee of EventBatchSpotExecution");

  const Shrunk shrunk =
      shrink(long_trace, failure, [&](const Trace& trace) { return judge(trace, setup).failure; });
  EXPECT_LE(count_messages(shrunk.trace), 3U);
  EXPECT_LE(shrunk.trace.steps.size(), 2U);
  EXPECT_LT(shrunk.trace.header.genesis.exchange.balances.size(), 4U);
  EXPECT_EQ(judge(shrunk.trace, setup).failure.value().cause, failure.cause);
}

TEST(Shrinker, KeepsTheInputWhenEveryChangeFailsInAnotherWay) {
  SeededChoices choices{1};
  const Trace input = generated(choices, {.blocks = 3});
  const Shrunk shrunk = harness::shrink(
      input, {.cause = "one", .height = 4},
      [](const Trace&) { return Failure{.cause = "another"}; },
      [](const Shrunk& best) { return best.attempts < 20; });
  EXPECT_EQ(shrunk.attempts, 20U);
  EXPECT_EQ(count_messages(shrunk.trace), count_messages(input));
}

TEST(Suite, SavesAViolationAsASmallTraceThatFailsAgain) {
  Tampered minting{mint_a_coin};
  const harness::Setup setup{.model = &minting};
  const Counterexample found = find_counterexample(setup, Style::guided, {}).value();
  EXPECT_EQ(found.failure.kind, Failure::Kind::violation);
  const Trace saved = trace::read_trace(trace::Reader{found.path});
  EXPECT_LE(count_messages(saved), 2U);
  EXPECT_EQ(judge(saved, setup).failure.value().cause, found.failure.cause);
}

TEST(Suite, ReportsAFalseLaw) {
  ref::Model model;
  const Law always_empty = [](Trace& chain, Choices&) -> std::optional<std::string> {
    if (count_messages(chain) == 0) return std::nullopt;
    return "there is a message";
  };
  EXPECT_NONFATAL_FAILURE(check_law(model, Style::guided, always_empty), "there is a message");
}

}  // namespace
}  // namespace dexspec::properties
