// Finding an order by its hash, and a hash by its client order id.
#pragma once

#include <memory>

#include "engine/book/order.h"

namespace dexspec::engine {

/// The orders that are in a list of their trader. It follows those lists, in an undo too.
class OrderIndex {
 public:
  OrderIndex();
  ~OrderIndex();

  [[nodiscard]] Order* find(const Trader& trader, const OrderHash& hash) const;
  void add(Order& order);
  void remove(Order& order);

 private:
  struct Set;
  std::unique_ptr<Set> set_;
};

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
