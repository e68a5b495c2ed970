// The messages that a chain is limited to, and what they need from its genesis.
#pragma once

#include <set>

#include "spec/message.h"
#include "spec/rule_set.h"

namespace dexspec::properties {

class Selection {
 public:
  /// No types stand for all. Throws `std::invalid_argument` for one that is no message's in the
  /// current dialect.
  explicit Selection(const std::set<std::string>& types = {});

  [[nodiscard]] bool is_limited() const { return !types_.empty(); }
  /// A message of v1beta1 stands for its twin too, since it is made from one.
  [[nodiscard]] bool has(std::string_view type) const {
    return types_.empty() || types_.contains(type);
  }
  /// Whether this very type may be sent.
  [[nodiscard]] bool lists(std::string_view type) const {
    return listed_.empty() || listed_.contains(type);
  }
  [[nodiscard]] bool has_v1beta1() const;
  template <class... Kinds>
  [[nodiscard]] bool has_any() const {
    return (has(Kinds::type) || ...);
  }
  /// Whether it has the authority message of one of these.
  template <class... Proposals>
  [[nodiscard]] bool proposes_any() const {
    return has_any<AuthorityMessage<Proposals>...>();
  }
  /// Whether it has a message that a proposal would carry.
  [[nodiscard]] bool has_content() const;
  [[nodiscard]] bool relays(OracleType type) const;
  [[nodiscard]] bool liquidates() const {
    return has_any<MsgLiquidatePosition, MsgBatchLiquidatePositions>();
  }

  /// Whether it has every message of the transaction, and every message inside those.
  [[nodiscard]] bool allows(const std::vector<Message>& messages) const;

 private:
  std::set<std::string, std::less<>> listed_;
  std::set<std::string, std::less<>> types_;
};

/// Whether one of the messages, or one inside them, is of this type.
bool holds_type(const std::vector<Message>& messages, std::string_view type);

/// What a limited selection needs of one family: spot, derivatives or binary options.
struct FamilyNeeds {
  bool markets = false;
  bool orders_to_cancel = false;  ///< No selected message could place them.
  bool orders_to_take = false;    ///< Likewise.
  bool launches = false;          ///< A selected message launches such markets.
};

/// What the messages of a limited selection act on, and cannot make for themselves.
struct Needs {
  FamilyNeeds spot;
  FamilyNeeds derivative;
  FamilyNeeds binary;
  bool trading = false;        ///< Orders are placed, so the markets should be few and deep.
  bool spare_markets = false;  ///< A selected message closes markets.
  bool deposits = false;
  bool positions = false;
  bool failing_positions = false;
  bool every_price = false;
  bool insured_markets = false;
  bool insured_listings = false;  ///< Funds for markets that have yet to be launched.
  bool admins = false;
  bool varied_params = false;
  bool atomic_orders = false;
  bool denom_minimums = false;
  bool community_pool = false;
  bool campaign = false;
  bool pending_points = false;
  bool grants = false;
  bool vouchers = false;

  [[nodiscard]] bool markets() const {
    return spot.markets || derivative.markets || binary.markets;
  }
  [[nodiscard]] bool launches() const {
    return spot.launches || derivative.launches || binary.launches;
  }
};

/// Nothing, if the selection is not limited.
Needs needs_of(const Selection& selection, const RuleSet& rules);

}  // namespace dexspec::properties
