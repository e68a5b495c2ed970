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
};

/// A chain's state with all of its bank balances, the modules' included.
struct Export {
  ExchangeGenesis exchange;
  std::vector<InsuranceFund> insurance_funds;
  std::map<BankKey, Integer> bank;
  std::map<Denom, Integer> supply;
  std::map<Denom, Decimal> community_pool;
};

/// Takes `state` apart as it goes, so that a large one is not held twice.
Audit audit(Export state);

/// What a chain holds when it starts from this genesis, before its first block.
Export export_of(const Genesis& genesis);

}  // namespace dexspec::invariants
