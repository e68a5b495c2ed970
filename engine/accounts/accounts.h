// Tokens, accounts and subaccounts. Each is interned once and never moves, so a pointer is its id.
#pragma once

#include "engine/hashing/keccak.h"
#include "engine/numbers/dec.h"
#include "engine/state/storage.h"
#include "spec/identifiers.h"

namespace dexspec::engine {

struct Token {
  Denom name;
  std::uint32_t decimals = 0;  ///< From the bank's metadata; 0 if it has none.
  Dec supply;
};

/// An address, as the bank knows it.
struct Account {
  Address address;
  bool blocked = false;  ///< The bank refuses to pay it.
  bool exists = false;
  bool marked = false;  ///< Its fee tier is refreshed before this block's matching.
};

struct Subaccount {
  SubaccountId id;
  Account* owner = nullptr;
  bool is_default = false;  ///< It trades from its owner's bank balance.
  Digest text_digest{};     ///< Of its canonical text.
  Cell<std::optional<std::uint32_t>> nonce;

  /// While the orders of `forecast_window` are hashed ahead: the last nonce expected of it.
  std::uint32_t forecast_nonce = 0;
  std::uint64_t forecast_window = 0;
};

/// An address as a message spells it.
struct Party {
  std::string text;
  Digest text_digest{};
  Account* account = nullptr;   ///< Null if the text is no address.
  Bytes20 bytes{};              ///< Cut or padded on the left.
  Subaccount* payee = nullptr;  ///< Where its share of fees goes.
};

/// An account's coins of one token.
struct Holding {
  Account* account = nullptr;
  Token* token = nullptr;
  Cell<Dec> amount;
};

/// In chain units.
struct Funds {
  Dec available;
  Dec total;
  bool touched = false;  ///< This block's deposit event lists it.
};

/// A subaccount's deposit of one token.
struct Wallet {
  Subaccount* subaccount = nullptr;
  Token* token = nullptr;
  Cell<Funds> funds;
};

inline bool precedes(const Account& left, const Account& right) {
  return left.address < right.address;
}

inline bool precedes(const Subaccount& left, const Subaccount& right) { return left.id < right.id; }

inline bool precedes(const Holding& left, const Holding& right) {
  return left.account != right.account ? precedes(*left.account, *right.account)
                                       : left.token->name < right.token->name;
}

inline bool precedes(const Wallet& left, const Wallet& right) {
  return left.subaccount != right.subaccount ? left.subaccount->id < right.subaccount->id
                                             : left.token->name < right.token->name;
}

}  // namespace dexspec::engine
