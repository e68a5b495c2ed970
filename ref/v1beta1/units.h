// Between the chain units of v1beta1 and the human units of v2.
#pragma once

#include "ref/core/state.h"
#include "ref/orders/book.h"
#include "spec/v1beta1.h"

namespace dexspec::ref {

/// A market's decimals. Only a spot market has a base token.
struct Units {
  std::uint32_t base = 0;
  std::uint32_t quote = 0;
};

/// Of a market in any status. Refuses if that family has no market with this id.
Units units_of(const State& state, Family family, const std::string& market_id);
/// Of a market yet to be launched. Refuses if the bank does not know the denom's decimals.
Units units_of_quote(const State& state, const Denom& denom);

Decimal in_human_units(const Decimal& amount, Measure measure, const Units& units);
Decimal in_chain_units(const Decimal& amount, Measure measure, const Units& units);

template <class Record>
void scale_in(const Context& context, Record& record, const Units& units) {
  context.rule("v1beta1.units");
  for_each_amount(record, [&](Decimal& amount, Measure measure) {
    amount = in_human_units(amount, measure, units);
  });
}

template <class Record>
void scale_out(Record& record, const Units& units) {
  for_each_amount(record, [&](Decimal& amount, Measure measure) {
    amount = in_chain_units(amount, measure, units);
  });
}

/// Scales a record by the market that it names.
template <class Record>
void scale_in(const State& state, Record& record, Family family) {
  scale_in(state, record, units_of(state, family, record.market_id));
}

template <class Record>
void scale_in(const State& state, std::vector<Record>& records, Family family) {
  for (Record& record : records) scale_in(state, record, family);
}

}  // namespace dexspec::ref
