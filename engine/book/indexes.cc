#include "engine/book/indexes.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <bit>

#include "engine/markets/market.h"

namespace dexspec::engine {

/// A slot of the index is only a pointer. Its key is read from the order.
struct IndexKey {
  IndexKey(const Trader& trader, const OrderHash& hash) : trader{&trader}, hash{hash} {}
  IndexKey(const Order* order) : IndexKey{*order->trader, order->hash} {}

  const Trader* trader;
  const OrderHash& hash;
};

struct OrderIndex::Set {
  struct Hash {
    using is_transparent = void;
    std::size_t operator()(const IndexKey& key) const {
      // A genesis can number its orders, so every word counts.
      const auto words = std::bit_cast<Digest>(key.hash.bytes);
      return absl::Hash<std::uint64_t>{}(words[0] ^ words[1] ^ words[2] ^ words[3]);
    }
  };
  struct Equal {
    using is_transparent = void;
    bool operator()(const IndexKey& left, const IndexKey& right) const {
      return left.trader == right.trader && left.hash == right.hash;
    }
  };
  absl::flat_hash_set<Order*, Hash, Equal, LargePageAllocator<Order*>> orders;
};

OrderIndex::OrderIndex() : set_{std::make_unique<Set>()} {}
OrderIndex::~OrderIndex() = default;

Order* OrderIndex::find(const Trader& trader, const OrderHash& hash) const {
  const auto found = set_->orders.find(IndexKey{trader, hash});
  return found == set_->orders.end() ? nullptr : *found;
}

void OrderIndex::add(Order& order) { set_->orders.insert(&order); }

void OrderIndex::remove(Order& order) { set_->orders.erase(&order); }

struct CidKey {
  const Subaccount* subaccount;
  Cid cid;

  friend bool operator==(const CidKey&, const CidKey&) = default;
  template <class Hash>
  friend Hash AbslHashValue(Hash hash, const CidKey& key) {
    return Hash::combine(std::move(hash), key.subaccount, key.cid.view());
  }
};

struct CidIndex::Map {
  absl::flat_hash_map<CidKey, OrderHash, absl::Hash<CidKey>, std::equal_to<>,
                      LargePageAllocator<std::pair<const CidKey, OrderHash>>>
      hashes;

  /// Returns the earlier value.
  std::optional<OrderHash> exchange(const CidKey& key, const std::optional<OrderHash>& hash) {
    const auto [row, is_new] = hashes.try_emplace(key);
    const auto old = is_new ? std::nullopt : std::optional{row->second};
    if (hash) {
      row->second = *hash;
    } else {
      hashes.erase(row);
    }
    return old;
  }
};

CidIndex::CidIndex(Journal& journal) : journal_{journal}, map_{std::make_unique<Map>()} {}
CidIndex::~CidIndex() = default;

std::optional<OrderHash> CidIndex::find(const Subaccount& subaccount, const Cid& cid) const {
  const auto row = map_->hashes.find(CidKey{&subaccount, cid});
  return row == map_->hashes.end() ? std::nullopt : std::optional{row->second};
}

void CidIndex::clear() { map_->hashes.clear(); }

void CidIndex::write(const Order& order, std::optional<OrderHash> hash) {
  const CidKey key{order.trader->subaccount, order.cid};
  journal_.on_undo([this, key, old = map_->exchange(key, hash)] { map_->exchange(key, old); });
}

}  // namespace dexspec::engine
