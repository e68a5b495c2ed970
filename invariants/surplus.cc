// Weighs the coins that an audit found to belong to nobody.
#include <algorithm>

#include "invariants/audit.h"
#include "invariants/snapshot.h"

namespace dexspec::invariants {
namespace {

/// The inverse of `Exact::text`.
Exact from_text(std::string_view text) {
  Exact digits;
  for (const char letter : text) {
    if (letter >= '0' && letter <= '9') digits = digits * 10 + (letter - '0');
  }
  const std::size_t point = text.find('.');
  const std::size_t places = point == std::string_view::npos ? 0 : text.size() - point - 1;
  return directed(!text.starts_with('-'), digits.shifted(-static_cast<int>(places)));
}

struct Standing {
  Exact coins;
  Exact surplus;
  Exact dust;
};

std::map<Denom, Standing> standings_of(const Audit& audit) {
  std::map<Denom, Standing> standings;
  for (const DenomBooks& books : audit.books) {
    standings[books.denom] = {from_text(books.coins), from_text(books.surplus),
                              from_text(books.dust)};
  }
  return standings;
}

Exact percent_of_coins(const Standing& standing) {
  constexpr int places = 4;
  return standing.surplus.shifted(2 + places).over(standing.coins).floor().shifted(-places);
}

/// In chain units, and in tokens too if the decimals are known.
std::string amount_text(const Exact& amount, const Denom& denom, const Audit& audit) {
  const int* decimals = find(audit.decimals, denom);
  if (!decimals || amount < 1) return amount.text();
  return amount.text() + " (" + amount.floor().shifted(-*decimals).text() + " in tokens)";
}

Exact in_chain_units(const SurplusLimits& limits, const Denom& denom, const Exact& coins) {
  const SurplusLimit* own = find(limits.by_denom, denom);
  const SurplusLimit& limit = own ? *own : limits.otherwise;
  return limit.is_percentage ? (coins * limit.amount).shifted(-2) : Exact{limit.amount};
}

}  // namespace

std::vector<Surplus> large_surpluses(const Audit& audit) {
  std::vector<Surplus> large;
  for (const auto& [denom, standing] : standings_of(audit)) {
    const Exact units = standing.surplus.floor();
    if (units <= standing.dust) continue;
    const int* decimals = find(audit.decimals, denom);
    const bool is_a_token = decimals != nullptr && units.shifted(-*decimals) >= 1;
    if (!is_a_token && units.shifted(4) < standing.coins) continue;
    large.push_back(
        {.denom = denom, .units = units.text(), .percent = percent_of_coins(standing).text()});
    if (decimals) large.back().tokens = units.shifted(-*decimals).text();
  }
  std::ranges::stable_sort(large, std::greater{},
                           [](const Surplus& surplus) { return from_text(surplus.percent); });
  return large;
}

std::vector<Excess> excesses(const Audit& audit, const SurplusLimits& limits,
                             const Audit* baseline) {
  std::map<Denom, Standing> standings = standings_of(audit);
  const auto earlier = baseline ? standings_of(*baseline) : std::map<Denom, Standing>{};
  for (const auto& [denom, standing] : earlier) standings[denom];

  std::vector<Excess> found;
  for (const auto& [denom, now] : standings) {
    const Standing& then = row(earlier, denom);
    const Exact change = now.surplus - then.surplus;
    const Exact limit = in_chain_units(limits, denom, max(now.coins, then.coins));
    // Each bound covers its export's whole past, so the later one covers the time between them.
    const Exact dust = max(now.dust, then.dust);
    // Without a baseline, missing coins are for `coins_back_deposits` to report.
    if ((baseline ? abs(change) : change) <= limit + dust) continue;
    std::string detail = "the surplus ";
    detail += !baseline ? "is " : change > 0 ? "grew by " : "fell by ";
    detail += amount_text(abs(change), denom, audit);
    if (baseline) detail += " from " + then.surplus.text();
    detail += ", but the limit is " + limit.text() + " (dust: " + dust.text() + ')';
    found.push_back({denom, change.text(), limit.text(), std::move(detail)});
  }
  return found;
}

}  // namespace dexspec::invariants
