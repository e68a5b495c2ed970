// A block's messages and matches in the one order in which they happened.
#pragma once

#include <unordered_map>

#include "invariants/flows/fee_split.h"

namespace dexspec::invariants::flows {

/// Remembers what each text stood for, because Bech32 is slow to read.
class AddressBook {
 public:
  const Address& account(const std::string& text);
  /// A full id, or the sender's subaccount with this number.
  SubaccountId subaccount(const std::string& sender, const std::string& text);

 private:
  std::unordered_map<std::string, Address> accounts_;
  std::unordered_map<std::string, SubaccountId> subaccounts_;
};

/// An order as a message gave it.
struct Submission {
  const Deed* deed = nullptr;
  const std::string* sender = nullptr;
  const decltype(SpotOrder::order_info)* info = nullptr;
};

/// A fill, and what the trade log leaves to be worked out. In human units.
struct Trade {
  const Fill& fill;
  FeeSplit fee;
  /// In a derivative market, what the fill's cost can have exceeded its hold by.
  std::optional<Estimate> shortfall;
  // These three are known once the positions have been followed.
  Estimate locked;              ///< The margin that it added to the position.
  Estimate charged;             ///< The shortfall, if the position paid it.
  bool spares_deposit = false;  ///< By rule, the position pays all that the deposit would lose.

  /// Otherwise the order is reduce-only, and pays its fee out of the payout.
  bool has_margin = false;
};

/// A message, or a match.
struct Moment {
  const Deed* deed = nullptr;  ///< For a match, the message that brought it about, if any.
  const Match* match = nullptr;
  const Params* params = nullptr;
  /// New parameters that list none keep these.
  const std::vector<std::string>* white_knights = nullptr;
  std::vector<Trade> trades;
};

struct Timeline {
  std::vector<Moment> moments;
  std::map<OrderHash, Submission> submissions;  ///< Empty in a block without a match.
};

/// Whether the fill is part of a `liquidation.direct-offset`.
bool is_direct_offset(const Step& step, const Fill& fill);

Timeline timeline_of(const Step& step);

}  // namespace dexspec::invariants::flows
