#include "engine/state/registry.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <deque>

#include "spec/chain.h"

namespace dexspec::engine {

/// Entities by a key of plain bytes. Messages repeat themselves, so the last answer is kept.
template <class Entity>
class Interned {
 public:
  /// Calls `make(entity)` on an entity that is new.
  template <class Make>
  Entity& find(std::string_view key, Make make) {
    if (last_ != nullptr && last_->key == key) return last_->entity;
    if (const auto found = by_key_.find(key); found != by_key_.end()) {
      last_ = found->second;
    } else {
      Keyed& made = all_.emplace_back();
      made.key = key;
      by_key_.emplace(made.key, &made);
      make(made.entity);
      last_ = &made;
    }
    return last_->entity;
  }

 private:
  struct Keyed {
    std::string key;
    Entity entity;
  };
  std::deque<Keyed> all_;
  absl::flat_hash_map<std::string_view, Keyed*> by_key_;
  Keyed* last_ = nullptr;
};

/// Entities that belong to a pair of others.
template <class Entity>
class Paired {
 public:
  template <class Make>
  Entity& find(const void* first, const void* second, Make make) {
    Entity*& entity = by_pair_[{first, second}];
    if (entity == nullptr) {
      entity = &all_.emplace_back();
      make(*entity);
    }
    return *entity;
  }

 private:
  std::deque<Entity> all_;
  absl::flat_hash_map<std::pair<const void*, const void*>, Entity*> by_pair_;
};

namespace {

std::string_view key_of(const Bytes32& bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

}  // namespace

struct Registry::Maps {
  Interned<Token> tokens;
  Interned<Account> accounts;
  Interned<Account*> module_accounts;
  Interned<Party> parties;
  Interned<Subaccount> subaccounts;
  Interned<Subaccount*> subaccount_names;
  Interned<Market> markets;
  Interned<MarketName> market_names;
  Paired<Holding> holdings;
  Paired<Wallet> wallets;
  Paired<Trader> traders;
  using LevelKey = std::pair<const BookSide*, Dec>;
  absl::flat_hash_map<LevelKey, PriceLevel*, absl::Hash<LevelKey>, std::equal_to<>,
                      LargePageAllocator<std::pair<const LevelKey, PriceLevel*>>>
      levels;
  Subaccount* auction = nullptr;
};

Registry::Registry(const RuleSet& rules) : rules_{rules}, maps_{std::make_unique<Maps>()} {
  SubaccountId auction;
  auction.bytes.fill(0x11);
  maps_->auction = &subaccount(auction);
}

Registry::~Registry() = default;

Token& Registry::token(std::string_view denom) {
  return maps_->tokens.find(denom, [&](Token& made) { made.name = denom; });
}

Account& Registry::account(const Address& address) {
  return maps_->accounts.find(address.bytes, [&](Account& made) {
    made.address = address;
    made.blocked = is_blocked(rules_, address);
  });
}

Account& Registry::module_account(std::string_view address) {
  return *maps_->module_accounts.find(
      address, [&](Account*& made) { made = &account(well_known(address)); });
}

const Party& Registry::party(std::string_view text) {
  return maps_->parties.find(text, [&](Party& made) {
    made.text = text;
    made.text_digest = keccak(text);
    if (const auto address = parse_address(text)) {
      made.account = &account(*address);
      const std::size_t size = std::min(address->bytes.size(), made.bytes.size());
      std::copy_n(address->bytes.rbegin(), size, made.bytes.rbegin());
    }
    made.payee = made.bytes == Bytes20{} ? maps_->auction : &numbered_subaccount(made, 0);
  });
}

Subaccount& Registry::subaccount(const SubaccountId& id) {
  return maps_->subaccounts.find(key_of(id.bytes), [&](Subaccount& made) {
    const std::string_view bytes = key_of(id.bytes);
    made.id = id;
    made.owner = &account({std::string{bytes.substr(0, sizeof(Bytes20))}});
    made.is_default = bytes.find_first_not_of('\0', sizeof(Bytes20)) == std::string_view::npos;
    made.text_digest = keccak(to_string(id));
  });
}

Subaccount& Registry::numbered_subaccount(const Party& owner, std::uint32_t number) {
  SubaccountId id;
  std::ranges::copy(owner.bytes, id.bytes.begin());
  id.bytes[30] = static_cast<std::uint8_t>(number >> 8);
  id.bytes[31] = static_cast<std::uint8_t>(number);
  return subaccount(id);
}

Subaccount* Registry::full_subaccount(std::string_view text) {
  return maps_->subaccount_names.find(text, [&](Subaccount*& made) {
    const auto bytes = parse_hex32(text);
    made = bytes ? &subaccount({*bytes}) : nullptr;
  });
}

Subaccount* Registry::own_subaccount(const Party& sender, std::string_view text) {
  if (text.size() <= longest_short_form) {
    const auto number = parse_short_subaccount(text);
    return number && *number >= 0 ? &numbered_subaccount(sender, *number) : nullptr;
  }
  Subaccount* const named = full_subaccount(text);
  return named != nullptr && named->owner == sender.account ? named : nullptr;
}

Market& Registry::market(const MarketId& id) {
  return maps_->markets.find(key_of(id.bytes), [&](Market& made) {
    made.id = id;
    made.text_digest = keccak(to_string(id));
  });
}

const MarketName& Registry::market_name(std::string_view text) {
  return maps_->market_names.find(text, [&](MarketName& made) {
    if (const auto bytes = parse_hex32(text)) made = {&market({*bytes}), keccak(text)};
  });
}

Holding& Registry::holding(Account& account, Token& token) {
  return maps_->holdings.find(&account, &token, [&](Holding& made) { made = {&account, &token}; });
}

Wallet& Registry::wallet(Subaccount& subaccount, Token& token) {
  return maps_->wallets.find(&subaccount, &token, [&](Wallet& made) {
    made = {&subaccount, &token};
  });
}

Trader& Registry::trader(Market& market, Subaccount& subaccount) {
  return maps_->traders.find(&market, &subaccount, [&](Trader& made) {
    made.market = &market;
    made.subaccount = &subaccount;
    market.traders.push_back(&made);
  });
}

PriceLevel*& Registry::level(const BookSide& side, const Dec& price) {
  return maps_->levels[{&side, price}];
}

void Registry::forget_level(const BookSide& side, const Dec& price) {
  maps_->levels.erase({&side, price});
}

Subaccount& Registry::auction_subaccount() { return *maps_->auction; }

std::optional<int> parse_short_subaccount(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (text.size() > 1 && (negative || text.starts_with('+'))) text.remove_prefix(1);
  int number = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    number = number * 10 + (digit - '0');
  }
  return negative ? -number : number;
}

}  // namespace dexspec::engine
