#include "properties/generator.h"

#include <algorithm>
#include <utility>

#include "properties/generation/clock.h"
#include "properties/generation/genesis.h"
#include "properties/generation/mutation.h"
#include "properties/generation/proposals.h"
#include "spec/errors.h"

namespace dexspec::properties {
namespace {

constexpr std::int64_t start_of_2024 = 1'704'067'200;

/// The moves of the profile's areas, reweighted for this chain, with `weight` as a running total.
std::vector<Move> draw_mix(Choices& choices, const Profile& profile) {
  std::vector<Move> mix;
  std::uint64_t total = 0;
  for (const auto moves :
       {trading_moves, risk_moves, funds_moves, update_moves, governance_moves, incentive_moves}) {
    for (Move move : moves()) {
      if (!profile.has(move.area)) continue;
      // Every other move needs orders, so trading is never switched off.
      const std::uint64_t least = move.area == Area::trading ? 1 : 0;
      total += move.weight * choices.among<std::uint64_t>({2, 2, 1, 5, least}) *
               (profile.focus == move.area ? 3 : 1);
      move.weight = total;
      mix.push_back(move);
    }
  }
  return mix;
}

void make_move(Scene& scene, void (*make)(Scene&)) {
  try {
    make(scene);
  } catch (const Panic&) {
    // The state holds a number too extreme to compute with. The move keeps what it has sent.
    return;
  }
}

/// Whether later moves count on it: an insurance fund, or in a careful chain a price.
bool must_stand_alone(const Profile& profile, const Message& message) {
  const bool is_relay = message.type_name().starts_with("/injective.oracle.");
  return std::holds_alternative<MsgCreateInsuranceFund>(message.body) ||
         (is_relay && !profile.reckless);
}

/// Joins some neighbours into one transaction, so that a failure must undo a success.
std::vector<Transaction> join_some(Choices& choices, const Profile& profile,
                                   std::vector<Transaction> singles) {
  std::vector<Transaction> txs;
  for (Transaction& single : singles) {
    if (txs.empty() || !choices.one_in(12) || must_stand_alone(profile, txs.back().back()) ||
        must_stand_alone(profile, single.front())) {
      txs.push_back(std::move(single));
    } else {
      txs.back().push_back(std::move(single.front()));
    }
  }
  return txs;
}

}  // namespace

struct Generator::Parts {
  Choices& choices;
  Profile profile;
  std::vector<Move> mix;
  Notebook notebook;
  Genesis genesis;
  std::int64_t height = 1;
  Time time;

  Setting setting() {
    return {choices, profile, notebook,
            std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count()};
  }

  void fill(Scene& scene) const {
    scene.txs = std::exchange(scene.notebook.agenda, {});
    const auto active = std::count_if(scene.venues.begin(), scene.venues.end(),
                                      [](const Venue& venue) { return venue.is_active(); });
    if (std::cmp_less(active, profile.markets) && (active == 0 || choices.one_in(4))) {
      make_move(scene, launch_market);
    }
    for (auto count = choices.below(profile.busiest_block + 1); count > 0; --count) {
      const std::uint64_t lot = choices.below(mix.back().weight);
      make_move(scene, std::find_if(mix.begin(), mix.end(), [&](const Move& move) {
                         return lot < move.weight;
                       })->make);
    }
    if (profile.mutation_percent == 0) return;
    for (Transaction& tx : scene.txs) {
      if (choices.percent(profile.mutation_percent)) mutate(scene, tx.front());
    }
  }
};

Generator::Generator(Choices& choices, const Recipe& recipe)
    : parts_{new Parts{.choices = choices, .profile = draw_profile(choices, recipe)}} {
  parts_->mix = draw_mix(choices, parts_->profile);
  parts_->time = Time{std::chrono::seconds{start_of_2024 + choices.among({0, 3000, 3599})}};
  Setting setting = parts_->setting();
  parts_->genesis = draw_genesis(setting);
}

Generator::~Generator() = default;

const Genesis& Generator::genesis() const { return parts_->genesis; }

Block Generator::next_block(const ObservedState& state) {
  Parts& parts = *parts_;
  Setting before = parts.setting();
  parts.time = draw_time(before, state, parts.time);
  ++parts.height;
  parts.notebook.drift =
      std::clamp<std::int64_t>(parts.notebook.drift + parts.choices.among({0, 0, 1, -1}), -4, 4);

  Scene scene{parts.setting(), state, parts.height};
  parts.fill(scene);
  return {parts.height, parts.time, join_some(parts.choices, parts.profile, std::move(scene.txs))};
}

}  // namespace dexspec::properties
