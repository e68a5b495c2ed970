// The stateless checks of the oracle that a market names.
#pragma once

#include "engine/state/chain.h"

namespace dexspec::engine {

/// The last of the types that the current release has.
OracleType last_oracle_type();
/// 32 bytes in lower-case hex, without a prefix.
bool is_seda_id(std::string_view text);

void check_oracle(const Chain& chain, const std::string& base, const std::string& quote,
                  OracleType type, std::uint32_t scale);
/// For a binary options market.
void check_provider(const Chain& chain, const std::string& symbol, const std::string& provider,
                    OracleType type, std::uint32_t scale);

}  // namespace dexspec::engine
