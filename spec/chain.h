// The fixed chain around the exchange: its well-known addresses and its one validator. The
// constants are written as on Injective; the functions below them hold for any `ChainProfile`.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "spec/identifiers.h"
#include "spec/rule_set.h"

namespace dexspec {

inline constexpr std::string_view native_denom = "inj";

// A module's address is the first 20 bytes of the SHA-256 of its name.
inline constexpr std::string_view exchange_module = "inj14vnmw2wee3xtrsqfvpcqg35jg9v7j2vdpzx0kk";
inline constexpr std::string_view insurance_module = "inj1vn5fx74ud4cu7tf0pls9u5krxengsdzrg9ap2d";
inline constexpr std::string_view distribution_module =
    "inj1jv65s3grqf6v6jl3dp4t6c9t9rk99cd8dkncm8";
inline constexpr std::string_view gov_module = "inj10d07y265gmmuvt4z0w9aw880jnsr700jstypyt";
inline constexpr std::string_view bonded_tokens_pool_module =
    "inj1fl48vsnmsdzcv85q5d2q4z5ajdha8yu3lj7tt0";
inline constexpr std::string_view not_bonded_tokens_pool_module =
    "inj1tygms3xhhs3yv487phx3dw4a95jn7t7ltjz6am";

/// Trading rewards pass through it.
inline constexpr std::string_view zero_address = "inj1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqe2hm49";

/// The bank of 1.17 refuses to pay these modules.
inline constexpr std::array<std::string_view, 14> blocked_addresses{
    "inj1j4yzhgjm00ch3h0p9kel7g8sp6g045qf32pzlj",  // auction
    "inj17xpfvakm2amg962yls6f84z3kell8c5l6s5ye9",  // fee_collector
    "inj1m3h30wlvsf8llruxtpukdvsy0km2kum8zcsu4c",  // mint
    "inj1fl48vsnmsdzcv85q5d2q4z5ajdha8yu3lj7tt0",  // bonded_tokens_pool
    "inj1tygms3xhhs3yv487phx3dw4a95jn7t7ltjz6am",  // not_bonded_tokens_pool
    "inj1yl6hdjhmkf37639730gffanpzndzdpmhykpd9m",  // transfer
    "inj176rcyfn5k9d0wcxel3kmwvxh0hy3xcwen9585u",  // feeibc
    "inj1vlthgax23ca9syk7xgaz347xmf4nunefdppn7g",  // interchainaccounts
    "inj1fl3um4qyagpfpwked5lpenvjj7wn8trr93jdku",  // permissions
    "inj1h3j5kq3efj96ga8gre6pxmp2qmfvs994clv2su",  // txfees
    "inj1xds4f0m87ajl3a6az6s2enhxrd0wta4860twp8",  // wasm
    "inj1glht96kr2rseywuvhhay894qw7ekuc4qqdy7m7",  // erc20
    "inj1mqcszwafr476x3rud8qyufdegn7gvxh97q77qr",  // hyperlane
    "inj1m20fddqpmfuwcz2r9ckj6wd70p5e75t8lfv6g8",  // warp
};

inline constexpr std::string_view validator_address =
    "injvaloper18tvnm6w2ay7cc86z6uf5wyzgrc7ax45e8fdl5f";
/// The validator's own stake, which `bonded_tokens_pool_module` holds from the start.
inline constexpr std::int64_t validator_stake = 1'000'000'000'000'000'000;

/// The native denom of the current dialect.
inline const Denom& native_token() { return dialect().chain.denom; }
/// The prefix of a validator's address in the current dialect.
inline std::string validator_prefix() { return dialect().chain.prefix + "valoper"; }

/// The bytes of an address that is written as on Injective. They are the same on every chain.
Address well_known(std::string_view address);
/// Its text in the current dialect.
std::string spelt_here(std::string_view address);
const Address& validator();

/// Whether a `@type` lies in the package of one of the chain's modules, other than the exchange.
bool is_of_another_module(std::string_view type);

/// Whether the bank refuses to pay this address.
bool is_blocked(const RuleSet& rules, const Address& address);

}  // namespace dexspec
