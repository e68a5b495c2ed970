// From a subaccount's client order ids to the hashes of their orders.
#pragma once

#include <memory>

#include "engine/order.h"

namespace dexspec::engine {

class CidIndex {
 public:
  explicit CidIndex(Journal& journal);
  ~CidIndex();

  [[nodiscard]] std::optional<OrderHash> find(const Subaccount& subaccount, const Cid& cid) const;

  void add(const Order& order) {
    if (!order.cid.empty()) write(order, order.hash);
  }
  /// Frees the order's cid, whichever order has it by now.
  void remove(const Order& order) {
    if (!order.cid.empty()) write(order, std::nullopt);
  }
  /// Cannot be undone.
  void clear();

 private:
  void write(const Order& order, std::optional<OrderHash> hash);

  struct Map;
  Journal& journal_;
  std::unique_ptr<Map> map_;
};

}  // namespace dexspec::engine
