// The stake that counts for an account's fee tier and for its rewards.
#pragma once

#include "invariants/figures/range.h"
#include "invariants/step.h"
#include "spec/genesis.h"

namespace dexspec::invariants::figures {

/// The account's own stake when the block began.
Exact stake_at_start(const Step& step, const Address& account);

class Stakes {
 public:
  explicit Stakes(const Genesis& genesis);

  /// An account's own stake, plus its active grant, less what it grants, at any moment of the
  /// block. A granter's last check is trusted for `trust` seconds.
  [[nodiscard]] Range counted(const Step& step, const Address& account, std::int64_t trust) const;

 private:
  [[nodiscard]] Range lent(const Step& step, const Address& granter) const;
  [[nodiscard]] Range worth(const Step& step, const ActiveGrant& grant, std::int64_t trust) const;

  /// Granters that were imported with a wrong total, which no state key need show.
  std::set<Address> miscounted_;
};

}  // namespace dexspec::invariants::figures
