#include "properties/generator.h"

#include <algorithm>
#include <utility>

#include "properties/generation/authz.h"
#include "properties/generation/clock.h"
#include "properties/generation/cross_margin.h"
#include "properties/generation/genesis.h"
#include "properties/generation/mix.h"
#include "properties/generation/mutation.h"
#include "properties/generation/proposals.h"
#include "properties/generation/v1beta1.h"

namespace dexspec::properties {
namespace {

constexpr std::int64_t start_of_2024 = 1'704'067'200;

void keep_markets_open(Scene& scene) {
  const std::size_t active = scene.active_markets();
  if (active < scene.profile.markets && (active == 0 || scene.choices.one_in(4))) {
    make_move(scene, launch_market);
  }
}

/// Returns whether both were the same grantee's `MsgExec`.
bool join_wrappers(Message& first, Message& second) {
  auto* const into = std::get_if<MsgExec>(&first.body);
  auto* const from = std::get_if<MsgExec>(&second.body);
  if (into == nullptr || from == nullptr || into->grantee != from->grantee) return false;
  std::ranges::move(from->msgs, std::back_inserter(into->msgs));
  return true;
}

/// Joins some neighbours into one transaction, so that a failure must undo a success.
std::vector<Transaction> join_some(Choices& choices, const Profile& profile,
                                   std::vector<Transaction> singles) {
  std::vector<Transaction> txs;
  for (Transaction& single : singles) {
    if (txs.empty() ||
        !choices.one_in(std::holds_alternative<MsgExec>(single.front().body) ? 4 : 12) ||
        must_stand_alone(profile, txs.back().back()) || must_stand_alone(profile, single.front())) {
      txs.push_back(std::move(single));
    } else if (!join_wrappers(txs.back().back(), single.front())) {
      txs.back().push_back(std::move(single.front()));
    }
  }
  return txs;
}

}  // namespace

struct Generator::Parts {
  Choices& choices;
  Dialect dialect;
  Profile profile;
  Mix mix{choices, profile};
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
    if (profile.selection.is_limited()) {
      scene.drop_unselected();
      mix.play(scene);
    } else {
      keep_markets_open(scene);
    }
    for (auto count = choices.below(profile.busiest_block + 1); count > 0; --count) mix.play(scene);
    for (Transaction& tx : scene.txs) {
      maybe_use_v1beta1(scene, tx.front());
      if (profile.mutation_percent > 0 && choices.percent(profile.mutation_percent)) {
        mutate(scene, tx.front());
      }
      keep_out_of_cross_margin(profile, tx.front());
    }
    std::erase_if(scene.txs, [&](const Transaction& tx) {
      return !profile.selection.lists(tx.front().type_name());
    });
    wrap_some(scene);
  }
};

void check_messages(const Recipe& recipe) {
  const DialectScope scope{recipe.dialect()};
  const Selection selection{recipe.messages};
}

Generator::Generator(Choices& choices, const Recipe& recipe) {
  const DialectScope scope{recipe.dialect()};
  parts_ = std::make_unique<Parts>(Parts{choices, recipe.dialect(), draw_profile(choices, recipe)});
  parts_->time = Time{std::chrono::seconds{start_of_2024 + choices.among({0, 3000, 3599})}};
  Setting setting = parts_->setting();
  parts_->genesis =
      parts_->profile.selection.is_limited() ? draw_prerequisites(setting) : draw_genesis(setting);
}

Generator::~Generator() = default;

const Genesis& Generator::genesis() const { return parts_->genesis; }

Block Generator::next_block(const ObservedState& state) {
  Parts& parts = *parts_;
  const DialectScope scope{parts.dialect};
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
