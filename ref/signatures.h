// Ethereum's signatures, with which Stork's publishers vouch for a price.
#pragma once

#include "spec/messages/neighbours.h"

namespace dexspec::ref {

inline constexpr std::size_t signature_size = 65;

/// The last 20 bytes of any text, read as lenient hex.
Bytes20 ethereum_address(std::string_view text);

/// What a publisher signs. `whole_price` is the price without its fraction.
Bytes32 stork_digest(std::string_view asset, const SignedPriceOfAssetPair& price,
                     const Integer& whole_price);

/// Nothing if the signature is malformed, or is the higher of its two equivalent forms.
std::optional<Bytes20> signer_of(const Bytes32& digest, const Blob& signature);

}  // namespace dexspec::ref
