// Geneses that no chain could have exported, and on which the node's behaviour is not specified.
#pragma once

#include "spec/genesis.h"

namespace dexspec::ref {

/// Throws `Unsupported`, so that the model does not guess.
void require_in_scope(const ExchangeGenesis& genesis);

}  // namespace dexspec::ref
