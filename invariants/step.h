// What a claim is given to look at, and how it answers.
#pragma once

#include "invariants/ledger.h"
#include "invariants/names.h"
#include "spec/rule_set.h"

namespace dexspec::invariants {

class Oracle;
struct Traffic;

struct Step : Transition {
  /// At an opening these are empty, but for the height and the time of a genesis.
  const Block& block;  ///< Made plain (plain_block.h), as is the result.
  const BlockResult& result;
  const Traffic& traffic;
  const Oracle& oracle;
  const Ledger& ledger;
  const RuleSet& rules;
  std::int64_t now = 0;  ///< The block's time in whole seconds.
  /// The supply that a genesis or an export states. Empty after the opening.
  const std::map<Denom, Exact>& stated_supply;
};

/// What a violation is about.
struct Subject {
  std::string key;
  std::optional<MarketId> market;
  Denom denom;                   ///< Left empty, it becomes the market's quote denom.
  std::optional<Address> owner;  ///< Whose account, subaccount, position or order it is.
};

Subject about(const BankKey& key);
Subject about(const BalanceKey& key);
Subject about(const PositionKey& key);
Subject about(const OrderKey& key, const Step& step);
Subject about(const LevelKey& level);
Subject about(const Fill& fill, const Match& match);
Subject about(std::string_view table, const MarketId& market);
Subject about(std::string_view table, const Address& account);

struct Objection {
  Subject subject;
  std::string detail;
};

/// What one claim has to say about a chain.
struct Verdict {
  bool has_data = false;
  std::vector<Objection> objections;  ///< Those of the current step.

  /// Every test of a claim goes through here, which is how "not checked" is told from "holds".
  bool holds(bool condition) {
    has_data = true;
    return condition;
  }

  /// Something wrong happened in this step. The parts are text and numbers, which are joined into a
  /// sentence.
  template <class... Parts>
  void report(Subject subject, const Parts&... parts) {
    std::string sentence;
    (append(sentence, parts), ...);
    objections.push_back({std::move(subject), std::move(sentence)});
  }

  /// The state is wrong by `gap`, and may have been so before. A gap is carried forward, and is
  /// objected to again only if it grows by more than `dust`.
  template <class... Parts>
  void report_lasting(Subject subject, const Exact& gap, const Exact& dust, const Parts&... parts) {
    if (widens(subject.key, gap, dust)) report(std::move(subject), parts...);
  }

  /// The state is right at `about(keys...)`, so any later gap there is a new one.
  template <class... Keys>
  void mend(const Keys&... keys) {
    if (!gaps_.empty()) gaps_.erase(about(keys...).key);
  }

 private:
  bool widens(const std::string& key, const Exact& gap, const Exact& dust);
  static void append(std::string& sentence, std::string_view text);
  static void append(std::string& sentence, const Exact& number);

  std::map<std::string, Exact> gaps_;
};

/// The markets whose record changed.
std::set<MarketId> changed_markets(const Step& step);

/// Whether two amounts differ by no more than `bound`.
bool agree(const Exact& left, const Exact& right, const Exact& bound);

/// How much a row rose in this step.
template <class Key, class Number>
Exact rise(const Rows<Key, Number>& before, const Rows<Key, Number>& after, const Key& key) {
  return Exact{row(after, key)} - row(before, key);
}

/// `is ` at an opening, which has no earlier state, and `changed by ` after a block.
std::string_view is_or_changed_by(const Step& step);

/// `buy` or `sell`.
std::string_view name_of(Side side);

}  // namespace dexspec::invariants
