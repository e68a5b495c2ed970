// Carries a trace's input over to a chain with another profile, a line at a time.
#pragma once

#include "harness/line.h"
#include "ref/model.h"
#include "trace/translation.h"

namespace dexspec::harness {

/// Market ids and order hashes are digests of denoms and addresses, so each reference to one must
/// follow. An order's hash covers its nonce, for which this runs the original on the model.
class Translator {
 public:
  Translator(const trace::Header& header, const ChainProfile& chain);

  /// The first line's header becomes one that this object owns. A recording is dropped.
  Line translate(const Line& line);

 private:
  Line translate_header(const Line& line);
  Line translate_block(const Line& line);
  BlockResult run_original(const Line& line);
  template <class Holder>
  void learn_markets(const Holder& holder);
  template <class Record>
  void learn_market(const Record& record, std::int64_t expiry);
  void learn_orders(const Block& block, const StateChanges& changes);
  template <class Order>
  void learn_order(const Order& order, const SubaccountId& subaccount, const StateChanges& changes,
                   std::size_t undone);
  void learn_decimals(const StateChanges& changes, bool is_block_over);
  template <class Order>
  Order as_hashed(Order order, const Message& message) const;
  void forget_passing_orders(const StateChanges& changes);

  Dialect original_;
  trace::Translation translation_;
  trace::Header header_;  ///< The translated one.
  ref::Model model_;
  bool model_runs_ = true;
  std::map<SubaccountId, std::uint32_t> nonces_;  ///< As the last block found them.
  std::map<MarketId, std::pair<std::uint32_t, std::uint32_t>> decimals_;  ///< Of base and quote.
  std::vector<Bytes32> new_hashes_;  ///< That the last block's orders may have had.
  support::JsonDocument document_;
};

}  // namespace dexspec::harness
