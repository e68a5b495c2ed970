#include "ref/signatures.h"

#include <secp256k1_recovery.h>

#include <algorithm>

#include "ref/identity.h"

namespace dexspec::ref {
namespace {

Bytes20 last_20_bytes(const Bytes32& bytes) {
  Bytes20 last{};
  std::copy(bytes.end() - last.size(), bytes.end(), last.begin());
  return last;
}

std::string as_text(const auto& bytes) { return {bytes.begin(), bytes.end()}; }

/// 32 bytes in two's complement, the most significant first.
std::string as_word(const Magnitude& magnitude, bool is_negative = false) {
  std::string word;
  unsigned carry = is_negative ? 1 : 0;
  for (std::size_t place = 0; place < sizeof(Bytes32); ++place) {
    const auto byte = static_cast<std::uint8_t>(magnitude[place / 8] >> (8 * (place % 8)));
    carry += is_negative ? 0xff - byte : byte;
    word.insert(word.begin(), static_cast<char>(carry));
    carry >>= 8;
  }
  return word;
}

}  // namespace

Bytes20 ethereum_address(std::string_view text) { return last_20_bytes(lenient_hex32(text)); }

Bytes32 stork_digest(std::string_view asset, const SignedPriceOfAssetPair& price,
                     const Integer& whole_price) {
  const Bytes32 content = keccak_bytes(
      as_text(ethereum_address(price.publisher_key)) + std::string{asset} +
      as_word({price.timestamp}) + as_word(whole_price.magnitude, whole_price.sign == Sign::minus));
  return keccak_bytes("\031Ethereum Signed Message:\n32" + as_text(content));
}

std::optional<Bytes20> signer_of(const Bytes32& digest, const Blob& signature) {
  if (signature.bytes.size() != signature_size) return {};
  const auto* const bytes = reinterpret_cast<const unsigned char*>(signature.bytes.data());
  const int parity = bytes[64] >= 27 ? bytes[64] - 27 : bytes[64];
  const secp256k1_context* const curve = secp256k1_context_static;
  secp256k1_ecdsa_recoverable_signature parsed;
  secp256k1_ecdsa_signature plain;
  secp256k1_pubkey key;
  if (parity > 1 ||
      secp256k1_ecdsa_recoverable_signature_parse_compact(curve, &parsed, bytes, parity) == 0 ||
      secp256k1_ecdsa_recover(curve, &key, &parsed, digest.data()) == 0) {
    return {};
  }
  secp256k1_ecdsa_recoverable_signature_convert(curve, &plain, &parsed);
  if (secp256k1_ecdsa_signature_normalize(curve, nullptr, &plain) != 0) return {};

  std::array<unsigned char, 65> point{};
  std::size_t size = point.size();
  secp256k1_ec_pubkey_serialize(curve, point.data(), &size, &key, SECP256K1_EC_UNCOMPRESSED);
  return last_20_bytes(keccak_bytes(as_text(point).substr(1)));
}

}  // namespace dexspec::ref
