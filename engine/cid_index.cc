#include "engine/cid_index.h"

#include <absl/container/flat_hash_map.h>

#include "engine/market.h"

namespace dexspec::engine {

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
  absl::flat_hash_map<CidKey, OrderHash> hashes;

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
