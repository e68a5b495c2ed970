#include "properties/generation/scene.h"

#include <algorithm>
#include <cctype>

#include "spec/chain.h"

namespace dexspec::properties {
namespace {

Prices prices_of(const ObservedState& state, const Notebook& notebook) {
  Prices prices;
  for (const auto& [key, price] : state.prices) prices.emplace_hint(prices.end(), key, price.price);
  for (const auto& [key, price] : notebook.before_zero) {
    if (prices[key].is_zero()) prices[key] = price;
  }
  return prices;
}

std::string respell_hex(Choices& choices, const std::string& text) {
  if (!choices.one_in(25)) return text;
  if (choices.one_in(2)) return text.substr(2);
  return "0x" + upper_case(text.substr(2));
}

}  // namespace

bool must_stand_alone(const Profile& profile, const Message& message) {
  const bool is_relay = message.type_name().starts_with("/injective.oracle.");
  return std::holds_alternative<MsgCreateInsuranceFund>(message.body) ||
         (is_relay && !profile.reckless);
}

std::string upper_case(std::string text) {
  for (char& letter : text) {
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  }
  return text;
}

Decimal Setting::roughen(const Decimal& value) {
  return profile.fine ? value + draw_below(choices, percent_of(value, 10)) : value;
}

std::int64_t Setting::seconds_for(std::int64_t least_blocks, std::int64_t most_blocks) {
  return choices.between(least_blocks, most_blocks) * (profile.pace + 1) / 2;
}

std::string Setting::fresh_name(std::string_view stem) {
  return std::string{stem} + std::to_string(++notebook.serial);
}

Address Setting::any_module() {
  constexpr std::string_view evm_module = "inj1vqu8rska6swzdmnhf90zuv0xmelej4lq8mjsxs";
  if (!profile.is_from(Release::v1_18) || choices.one_in(4)) {
    return well_known(choices.among(blocked_addresses));
  }
  // The releases disagree on these.
  return well_known(choices.among(
      {evm_module, blocked_addresses[11], blocked_addresses[12], blocked_addresses[13]}));
}

SubaccountId Setting::trader_of(const Account& account) {
  if (choices.percent(profile.default_percent)) return subaccount_of(account, 0);
  return depositor_of(account);
}

SubaccountId Setting::depositor_of(const Account& account) {
  return subaccount_of(account, static_cast<std::uint8_t>(choices.between(1, profile.subaccounts)));
}

Scene::Scene(const Setting& setting, const ObservedState& state, std::int64_t height)
    : Setting{setting},
      state{state},
      height{height},
      prices{prices_of(state, setting.notebook)},
      venues{survey(state, prices)} {}

void Scene::send(Message message) { txs.emplace_back().push_back(std::move(message)); }

void Scene::send_later(Message message) {
  notebook.agenda.emplace_back().push_back(std::move(message));
}

void Scene::drop_unselected() {
  std::erase_if(txs, [&](const Transaction& tx) { return !profile.selection.allows(tx); });
}

void Scene::mark_venues() {
  for (Venue& venue : venues) {
    if (venue.derivative != nullptr) venue.centre = mark_price(prices, *venue.derivative);
  }
}

Decimal Scene::bank_balance(const Account& account, const Denom& denom) const {
  const auto found = state.bank.find({account.address, denom});
  return found == state.bank.end() ? Decimal{} : as_decimal(found->second);
}

Decimal Scene::spendable(const SubaccountId& trader, const Denom& denom) const {
  if (index_of(trader) == 0 && !profile.rules.ordinary_default_subaccount) {
    return bank_balance(owner_of(trader), denom);
  }
  const auto found = state.balances.find({trader, denom});
  return found == state.balances.end() ? Decimal{} : found->second.available_balance;
}

std::size_t Scene::active_markets() const {
  return static_cast<std::size_t>(std::count_if(
      venues.begin(), venues.end(), [](const Venue& venue) { return venue.is_active(); }));
}

const Venue* Scene::venue_where(bool (*fits)(const Venue&)) {
  std::vector<const Venue*> fitting;
  for (const Venue& venue : venues) {
    if (fits(venue)) fitting.push_back(&venue);
  }
  return fitting.empty() ? nullptr : choices.among(fitting);
}

const Venue* Scene::trading_venue() {
  if (!venues.empty() && choices.one_in(25)) return &choices.among(venues);
  return venue_where([](const Venue& venue) { return venue.is_active(); });
}

std::string Scene::spell(const MarketId& market) { return respell_hex(choices, to_string(market)); }

std::string Scene::spell_own(const SubaccountId& trader) {
  if (choices.one_in(3)) return respell_hex(choices, to_string(trader));
  const std::string index = std::to_string(index_of(trader));
  if (!choices.one_in(20)) return index;
  return index_of(trader) == 0 ? "" : "0" + index;
}

}  // namespace dexspec::properties
