// A known fault hides nothing that happens after it.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "invariants/tests/scene.h"
#include "ref/decimal.h"
#include "ref/model.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

using ref::operator+;

/// A recording, and the model's marks for its opening and for each block.
struct MarkedTrace {
  trace::Trace trace;
  std::vector<std::vector<FaultMark>> marks;
};

/// Three blocks without transactions follow the recording, so that every mark has later ones.
MarkedTrace marked(const std::string& name) {
  MarkedTrace chain{recording(name), {}};
  std::vector<trace::Step>& steps = chain.trace.steps;
  for (int idle = 0; idle < 3; ++idle) {
    const Block& last = steps.back().block;
    steps.push_back(
        {.block = {.height = last.height + 1, .time = last.time + std::chrono::seconds{1}}});
  }
  ref::Model model;
  model.start(chain.trace.header.genesis, {});
  chain.marks.push_back(model.faults());
  for (auto step = steps.begin(); step != steps.end(); ++step) {
    step->expect = model.apply(step->block);
    chain.marks.push_back(model.faults());
    if (!step->expect->halt) continue;
    steps.erase(step, steps.end());
    break;
  }
  return chain;
}

using Tamper = std::function<void(Scene&)>;

/// The violations of the block at `index`, which alone is tampered with.
Violations violations_at(const MarkedTrace& chain, std::size_t index, const Tamper& tamper) {
  Checker checker;
  checker.start(chain.trace.header.genesis, {}, chain.trace.expect.value(), chain.marks[0]);
  for (std::size_t earlier = 0; earlier < index; ++earlier) {
    const trace::Step& step = chain.trace.steps[earlier];
    checker.step(step.block, step.expect.value(), chain.marks[earlier + 1]);
  }
  trace::Step step = chain.trace.steps[index];
  Scene scene{checker.state(), step.block, step.expect.value()};
  tamper(scene);
  return checker.step(step.block, scene.result, chain.marks[index + 1]);
}

ObservedState state_after(const MarkedTrace& chain, std::size_t index) {
  ObservedState state;
  state.apply(chain.trace.expect.value());
  for (std::size_t each = 0; each <= index; ++each) {
    state.apply(chain.trace.steps[each].expect.value().state);
  }
  return state;
}

/// One unit out of nothing, in each place where the state keeps the exchange's money.
std::map<std::string, Tamper> mints(const ObservedState& state) {
  std::map<std::string, Tamper> all;
  for (const auto& [key, deposit] : state.balances) {
    all["deposit " + to_string(key.subaccount) + '/' + key.denom] = [key = key](Scene& scene) {
      scene.add_to_deposit(key, 1, 1);
    };
    const BankKey coins{parse_address(exchange_module).value(), key.denom};
    if (!state.bank.contains(coins)) continue;
    all["coins " + key.denom] = [coins](Scene& scene) { scene.add_coins(coins, 1); };
  }
  for (const auto& [market, balance] : state.market_balances) {
    all["market " + to_string(market)] = [market = market](Scene& scene) {
      auto& funds =
          scene.edit(scene.result.state.market_balances, scene.before.market_balances, market);
      funds = funds.value() + Decimal{1};
    };
  }
  return all;
}

std::vector<std::string> fault_recordings() {
  std::vector<std::string> names;
  for (const auto& file : std::filesystem::directory_iterator{"conformance/faults"}) {
    if (file.path().extension() == ".gz") names.push_back(file.path().stem().stem());
  }
  std::ranges::sort(names);
  return names;
}

TEST(LaterDamage, AMintOfOneUnitAfterAKnownFaultIsAFinding) {
  std::size_t trials = 0;
  for (const std::string& name : fault_recordings()) {
    const MarkedTrace chain = marked("faults/" + name);
    bool has_met_fault = false;
    for (std::size_t index = 0; index < chain.trace.steps.size(); ++index) {
      has_met_fault |= !chain.marks[index].empty();
      if (!has_met_fault) continue;
      for (const auto& [place, mint] : mints(state_after(chain, index))) {
        // Several faults put a market's balance wrong in their own block.
        if (place.starts_with("market") && !chain.marks[index + 1].empty()) continue;
        EXPECT_TRUE(has_finding(violations_at(chain, index, mint)))
            << name << ", block " << index + 2 << ", " << place;
        ++trials;
      }
    }
  }
  EXPECT_GT(trials, 300U);
}

std::optional<Violation> overdraft_in(const Violations& violations) {
  const auto found = std::ranges::find(violations, "available_within_total", &Violation::invariant);
  return found == violations.end() ? std::nullopt : std::optional{*found};
}

TEST(LaterDamage, AKnownOverdraftMayShrinkButNotGrow) {
  const MarkedTrace chain = marked("faults/matching-negative-deposit");
  const std::size_t last = chain.trace.steps.size() - 1;
  const ObservedState state = state_after(chain, last);
  const auto overdrawn = std::ranges::find_if(
      state.balances, [](const auto& row) { return row.second.available_balance < Decimal{0}; });
  ASSERT_NE(overdrawn, state.balances.end());
  const auto after_adding = [&](std::int64_t amount) {
    return overdraft_in(violations_at(chain, last, [&](Scene& scene) {
      scene.add_to_deposit(overdrawn->first, amount, amount);
    }));
  };
  EXPECT_EQ(after_adding(1), std::nullopt);
  EXPECT_EQ(after_adding(-1).value().known_as, std::nullopt);
}

TEST(LaterDamage, IsExcusedOnlyAtTheKeysOfItsMark) {
  MarkedTrace chain = marked("spot/auction-worked-example");
  const std::size_t last = chain.trace.steps.size() - 1;
  const ObservedState state = state_after(chain, last);
  const BalanceKey concerned = chain.trace.steps.front().expect->state.balances.front().first;
  const Fault fault = Fault::decimals_change_breaks_holds;
  chain.marks[1] = {{fault, state.spot_markets.begin()->first, concerned.denom}};
  const auto explanation = [&](const BalanceKey& key) {
    const Tamper overdraw = [&](Scene& scene) { scene.add_to_deposit(key, 1'000'000'000'000, 0); };
    return overdraft_in(violations_at(chain, last, overdraw)).value().known_as;
  };
  EXPECT_EQ(explanation(concerned), fault);
  EXPECT_EQ(explanation({SubaccountId{}, concerned.denom}), std::nullopt);
}

}  // namespace
}  // namespace dexspec::invariants
