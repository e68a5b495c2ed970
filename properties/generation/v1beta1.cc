#include "properties/generation/v1beta1.h"

#include <boost/describe/members.hpp>
#include <boost/mp11/algorithm.hpp>

#include "ref/identity.h"
#include "spec/errors.h"
#include "spec/v1beta1.h"

namespace dexspec::properties {
namespace {

/// Puts a record into chain units, and empties the fields that v1beta1 lacks.
class Downgrade {
 public:
  explicit Downgrade(const ObservedState& state) : state_{state} {}

  bool means_the_same = true;

  template <class Part>
  void apply(Part& part) {
    if constexpr (requires { part.has_value(); }) {
      if (part) apply(*part);
    } else if constexpr (requires { part.emplace_back(); }) {
      for (auto& item : part) apply(item);
    } else if constexpr (boost::describe::has_describe_members<Part>::value) {
      apply_to_fields(part);
      scale(part);
      note_differences(part);
    }
  }

 private:
  template <class Record>
  void apply_to_fields(Record& record) {
    using Members = boost::describe::describe_members<Record, boost::describe::mod_public>;
    boost::mp11::mp_for_each<Members>([&]<class Member>(Member /*member*/) {
      auto& field = record.*Member::pointer;
      using Field = std::remove_reference_t<decltype(field)>;
      if constexpr (is_in_v1beta1<Member::pointer>) {
        apply(field);
      } else if constexpr (std::is_same_v<Field, OpenNotionalCap>) {
        means_the_same &= !std::exchange(field, {}).capped;
      } else {
        means_the_same &= std::exchange(field, {}) == Field{};
      }
    });
  }

  template <class Record>
  void scale(Record& record) {
    if constexpr (requires { record.base_denom; }) {
      scale(record, record.base_decimals, record.quote_decimals);
    } else if constexpr (requires { record.quote_denom; }) {
      scale(record, 0, token_of(record.quote_denom).decimals);
    } else if constexpr (std::is_same_v<Record, DenomMinNotional>) {
      scale(record, 0, token_of(record.denom).decimals);
    } else if constexpr (requires { record.market_id.empty(); }) {
      const MarketId id{ref::lenient_hex32(record.market_id)};
      if (const auto spot = state_.spot_markets.find(id); spot != state_.spot_markets.end()) {
        scale(record, spot->second.base_decimals, spot->second.quote_decimals);
      } else if (state_.derivative_markets.contains(id)) {
        scale(record, 0, state_.derivative_markets.at(id).quote_decimals);
      } else if (state_.binary_options_markets.contains(id)) {
        scale(record, 0, state_.binary_options_markets.at(id).quote_decimals);
      }
    }
  }

  template <class Record>
  void scale(Record& record, std::uint32_t base, std::uint32_t quote) {
    for_each_amount(record, [&](Decimal& amount, Measure measure) {
      const std::uint32_t up = measure == Measure::quantity ? base : quote;
      const std::uint32_t down = measure == Measure::price ? base : 0;
      const Decimal human = std::exchange(amount, ref::to_human(ref::to_chain(amount, up), down));
      means_the_same &= ref::to_human(ref::to_chain(amount, down), up) == human;
    });
  }

  template <class Record>
  void note_differences(Record& record) {
    if constexpr (std::is_same_v<Record, MsgInstantBinaryOptionsMarketLaunch>) {
      record.oracle_scale_factor += token_of(record.quote_denom).decimals;
      means_the_same &= record.oracle_scale_factor <= 18;
    } else if constexpr (std::is_same_v<Record, OrderData>) {
      means_the_same &= record.order_mask == 0;
    } else if constexpr (std::is_same_v<Record, TradingRewardCampaignUpdateProposal>) {
      means_the_same &= record.campaign_info && record.campaign_info->trading_reward_boost_info;
    } else if constexpr (requires { record.base_denom; }) {
      means_the_same &= record.min_price_tick_size.or_zero() >= ten_to(-15);
    }
  }

  const ObservedState& state_;
};

/// Nothing if v1beta1 has no such kind, or it is better not to use it.
template <class Older, class Variant>
std::optional<Older> in_v1beta1(Scene& scene, const Variant& current, bool must) {
  const auto convert = [&]<class Kind>(const Kind& kind) -> std::optional<Older> {
    if constexpr (boost::mp11::mp_contains<Older, Kind>::value) {
      Kind twin = kind;
      Downgrade downgrade{scene.state};
      downgrade.apply(twin);
      if (must || downgrade.means_the_same || scene.dare(40)) return Older{std::move(twin)};
    }
    return std::nullopt;
  };
  try {
    return std::visit(convert, current);
  } catch (const Panic&) {
    return std::nullopt;  // An amount is too large for chain units.
  }
}

}  // namespace

void maybe_use_v1beta1(Scene& scene, Message& message) {
  const Selection& selection = scene.profile.selection;
  if (scene.profile.v1beta1_percent == 0) return;
  if (std::vector<Message>* messages = message.inner()) {
    for (Message& inner : *messages) maybe_use_v1beta1(scene, inner);
    return;
  }
  const bool must = !selection.lists(message.type_name());
  if (!must && !scene.choices.percent(scene.profile.v1beta1_percent)) return;
  auto* const carrier = std::get_if<MsgExecLegacyContent>(&message.body);
  if (carrier != nullptr && carrier->content) {
    if (auto older = in_v1beta1<V1Proposal>(scene, *carrier->content, false))
      carrier->content = *std::move(older);
  } else if (auto older = in_v1beta1<V1Message>(scene, message.body, must)) {
    if (selection.lists(type_of(*older))) message = *std::move(older);
  }
}

}  // namespace dexspec::properties
