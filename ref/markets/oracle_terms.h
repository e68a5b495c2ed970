// The stateless checks of the oracle that a launch or an update names.
#pragma once

#include "ref/core/context.h"
#include "spec/records/oracle.h"

namespace dexspec::ref {

void check_oracle(const Context& context, const std::string& base, const std::string& quote,
                  OracleType type, std::uint32_t scale_factor);
void check_provider_oracle(const Context& context, const std::string& symbol,
                           const std::string& provider, OracleType type,
                           std::uint32_t scale_factor);

}  // namespace dexspec::ref
