#include "spec/chain.h"

#include <algorithm>

#include <map>

namespace dexspec {
namespace {

constexpr std::string_view injective_prefix = "inj";
constexpr std::string_view erc20_module = blocked_addresses[11];
constexpr std::string_view hyperlane_module = blocked_addresses[12];
constexpr std::string_view warp_module = blocked_addresses[13];
constexpr std::string_view evm_module = "inj1vqu8rska6swzdmnhf90zuv0xmelej4lq8mjsxs";

}  // namespace

Address well_known(std::string_view address) {
  return parse_address(address, injective_prefix).value();
}

std::string spelt_here(std::string_view address) {
  if (dialect().chain.prefix == injective_prefix) return std::string{address};
  return to_string(well_known(address));
}

const Address& validator() {
  static const Address address = parse_address(validator_address, "injvaloper").value();
  return address;
}

bool is_of_another_module(std::string_view type) {
  constexpr std::array<std::string_view, 6> makers{"/cosmos.", "/cosmwasm.",  "/hyperlane.",
                                                   "/ibc.",    "/injective.", "/sdk."};
  return !type.starts_with("/injective.exchange.") &&
         std::ranges::any_of(makers, [&](std::string_view each) { return type.starts_with(each); });
}

bool is_blocked(const RuleSet& rules, const Address& address) {
  static const auto modules = [] {
    std::map<Address, std::string_view> all{{well_known(evm_module), evm_module}};
    for (const std::string_view module : blocked_addresses) all[well_known(module)] = module;
    return all;
  }();
  const auto found = modules.find(address);
  if (found == modules.end()) return false;
  const std::string_view module = found->second;
  if (module == evm_module) return rules.evm_blocked_not_erc20;
  if (module == erc20_module) return !rules.evm_blocked_not_erc20;
  if (module == hyperlane_module || module == warp_module) return !rules.bridges_unblocked;
  return true;
}

}  // namespace dexspec
