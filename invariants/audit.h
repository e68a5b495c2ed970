// Checks the invariants that need only one state, on a state in the shape of a genesis or an
// export.
#pragma once

#include "invariants/checker.h"

namespace dexspec::invariants {

/// The exchange's books in one denom, in chain units. The amounts are exact decimal text.
struct DenomBooks {
  Denom denom;
  std::string coins;      ///< In the exchange's bank account.
  std::string deposits;   ///< The sum of the total balances.
  std::string positions;  ///< Their margins, profit and funding.
  std::string surplus;    ///< The coins that neither accounts for; negative if some are missing.
  std::string dust;       ///< What rounding can explain of any one difference.
};

struct Audit {
  Violations violations;
  std::vector<NotChecked> not_checked;
  std::vector<DenomBooks> books;
  CoarseDust coarse_dust;
  std::map<Denom, int> decimals;  ///< Of each denom whose markets agree on them.
  /// Those in cross margin mode. The claims about a deposit's bounds and holds leave them out.
  std::vector<SubaccountId> cross_margin_subaccounts;
};

/// A chain's state with all of its bank balances, the modules' included.
struct Export {
  ExchangeGenesis exchange;
  std::vector<InsuranceFund> insurance_funds;
  std::map<BankKey, Integer> bank;
  std::map<Denom, Integer> supply;
  std::map<Denom, Decimal> community_pool;
  std::vector<AddressVoucher> vouchers;
  std::vector<FailedRedemptionSchedule> failed_redemptions;
  ChainProfile chain = dialect().chain;
};

/// Takes `state` apart as it goes, so that a large one is not held twice.
Audit audit(Export state, const RuleSet& rules = {});

/// What a chain holds when it starts from this genesis, before its first block.
Export export_of(const Genesis& genesis);

/// Coins beyond the dust that belong to nobody. The amounts are decimal text.
struct Surplus {
  Denom denom;
  std::string units;                  ///< Whole chain units.
  std::optional<std::string> tokens;  ///< The same in human units, if the decimals are known.
  std::string percent;                ///< Of the exchange's coins, cut to four places.
};

/// Those of at least one token, or one ten-thousandth of the coins. The greatest share is first.
std::vector<Surplus> large_surpluses(const Audit& audit);

struct SurplusLimit {
  Decimal amount = 0;
  bool is_percentage = false;  ///< Of the exchange's coins; otherwise it is in chain units.
};

struct SurplusLimits {
  std::map<Denom, SurplusLimit> by_denom;
  SurplusLimit otherwise;
};

/// A surplus, or a change of one, beyond its limit and the dust. The amounts are in chain units.
struct Excess {
  Denom denom;
  std::string amount;  ///< Negative for a fall.
  std::string limit;
  std::string detail;  ///< The amounts, as a sentence.
};

/// With a `baseline`, the limits are on how far each surplus has moved since, in either direction.
std::vector<Excess> excesses(const Audit& audit, const SurplusLimits& limits,
                             const Audit* baseline = nullptr);

}  // namespace dexspec::invariants
