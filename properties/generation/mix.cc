#include "properties/generation/mix.h"

#include <algorithm>

#include "spec/errors.h"

namespace dexspec::properties {
namespace {

/// Keeps the rarest message from being drowned by the orders.
constexpr std::uint64_t least_aim_weight = 4;
constexpr int attempts_at_an_aim = 20;
constexpr int aims_for_a_move = 4;

std::vector<Move> all_moves(const Profile& profile) {
  std::vector<Move> all;
  for (const auto moves :
       {trading_moves, risk_moves, funds_moves, update_moves, governance_moves, incentive_moves,
        price_moves, screening_moves, cross_margin_moves, other_oracle_moves, authz_moves}) {
    for (Move& move : moves()) {
      if (profile.is_from(move.since)) all.push_back(std::move(move));
    }
  }
  return all;
}

template <class Option>
const Option& draw_by_weight(Choices& choices, const std::vector<Option>& options) {
  std::uint64_t total = 0;
  for (const Option& option : options) total += option.weight;
  std::uint64_t lot = choices.below(total);
  auto option = options.begin();
  for (; lot >= option->weight; ++option) lot -= option->weight;
  return *option;
}

/// Makes the move, and drops what is not selected. If that leaves no message of this type, the
/// whole move is taken back.
bool attempt(Scene& scene, const Move& move, std::string_view type) {
  Notebook notebook = scene.notebook;
  Prices prices = scene.prices;
  const std::size_t placed = scene.placed.size();
  const auto earlier = std::ssize(scene.txs);

  make_move(scene, move.make);
  scene.drop_unselected();
  const auto sent = scene.txs.begin() + earlier;
  if (std::any_of(sent, scene.txs.end(),
                  [&](const Transaction& tx) { return holds_type(tx, type); })) {
    return true;
  }
  scene.txs.erase(sent, scene.txs.end());
  scene.placed.resize(placed);
  scene.notebook = std::move(notebook);
  if (prices != scene.prices) {
    scene.prices = std::move(prices);
    scene.mark_venues();
  }
  return false;
}

}  // namespace

Mix::Mix(Choices& choices, const Profile& profile) {
  if (profile.selection.is_limited()) {
    add_aims(choices, profile);
  } else {
    add_moves(choices, profile);
  }
}

void Mix::add_moves(Choices& choices, const Profile& profile) {
  for (Move& move : all_moves(profile)) {
    if (!profile.has(move.area)) continue;
    // Every other move needs orders, so trading is never switched off.
    const std::uint64_t least = move.area == Area::trading ? 1 : 0;
    move.weight *=
        choices.among<std::uint64_t>({2, 2, 1, 5, least}) * (profile.focus == move.area ? 3 : 1);
    moves_.push_back(std::move(move));
  }
}

void Mix::add_aims(Choices& choices, const Profile& profile) {
  std::map<std::string_view, std::vector<Move>> senders;
  for (Move& move : all_moves(profile)) {
    move.weight *= profile.focus == move.area ? 3 : 1;
    for (const std::string_view type : move.sends) {
      if (profile.selection.has(type)) senders[type].push_back(move);
    }
  }
  // A submission then comes with its content.
  if (profile.selection.has_content()) senders.erase(MsgSubmitProposal::type);
  for (auto& [type, moves] : senders) {
    std::uint64_t weight = least_aim_weight;
    for (const Move& move : moves) weight = std::max(weight, move.weight);
    aims_.push_back({type, weight * choices.among<std::uint64_t>({2, 2, 1, 4}), std::move(moves)});
  }
}

void Mix::play(Scene& scene) const {
  if (aims_.empty()) return make_move(scene, draw_by_weight(scene.choices, moves_).make);
  for (int aims = 0; aims < aims_for_a_move; ++aims) {
    const Aim& aim = draw_by_weight(scene.choices, aims_);
    for (int attempts = 0; attempts < attempts_at_an_aim; ++attempts) {
      if (attempt(scene, draw_by_weight(scene.choices, aim.moves), aim.type)) return;
    }
  }
}

void make_move(Scene& scene, void (*make)(Scene&)) {
  try {
    make(scene);
  } catch (const Panic&) {
    // The state holds a number too extreme to compute with. The move keeps what it has sent.
    return;
  }
}

}  // namespace dexspec::properties
