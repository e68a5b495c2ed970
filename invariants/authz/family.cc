// Follows the grants through a block as it was sent.
#include "invariants/family.h"

#include "invariants/authz/coverage.h"
#include "invariants/plain_block.h"

namespace dexspec::invariants {
namespace authz {
namespace {

constexpr std::string_view within_grants = "nobody_acts_beyond_a_grant";
constexpr std::string_view follow_messages = "grants_follow_messages";
constexpr std::string_view grounded = "refusals_have_grounds";

Subject about(const GrantKey& key) {
  return {.key = "authz_grants/" + to_string(key.granter) + '/' + to_string(key.grantee) + '/' +
                 key.message_type,
          .owner = key.granter};
}

GrantKey key_of(std::string_view granter, std::string_view grantee, std::string_view type) {
  return {account_named(granter), account_named(grantee),
          std::string{type.starts_with('/') ? type.substr(1) : ""}};
}

/// The node stores an amount that is left out as 0.
template <class Variant>
void settle_limit(Variant& authorization) {
  if (auto* limited = std::get_if<GenericExchangeAuthorization>(&authorization)) {
    for (Coin& most : limited->spend_limit) most.amount = most.amount.or_zero();
  }
}

Grant as_stored(Grant grant) {
  settle_limit(*grant.authorization);
  if (auto* older = std::get_if<V1Authorization>(&*grant.authorization)) settle_limit(older->twin);
  return grant;
}

/// The grants at one moment of a block.
class Register {
 public:
  explicit Register(const Step& step) : step_{step} {}

  [[nodiscard]] const std::map<GrantKey, std::optional<Grant>>& written() const { return written_; }

  [[nodiscard]] const Grant* grant(const GrantKey& key) const {
    if (const auto* latest = find(written_, key)) return *latest ? &**latest : nullptr;
    const Grant* old = find(step_.before.authz_grants, key);
    const bool has_lapsed =
        old && old->expiration && *old->expiration < Timestamp::of(step_.block.time);
    return has_lapsed ? nullptr : old;
  }

  /// Calls `need(key, message)` for each grant that is used, and for each that is revoked, without
  /// a message.
  template <class Need>
  void follow(const std::vector<Message>& messages, const Need& need,
              const std::string* grantee = nullptr) {
    for (const Message& message : messages) {
      if (grantee) {
        const GrantKey key = key_of(message.signer(), *grantee, message.type_name());
        if (key.granter != key.grantee) need(key, &message);
      }
      if (const auto* wrapper = std::get_if<MsgExec>(&message.body)) {
        follow(wrapper->msgs, need, &wrapper->grantee);
      } else if (const auto* request = std::get_if<MsgRevoke>(&message.body)) {
        const GrantKey key = key_of(request->granter, request->grantee, request->msg_type_url);
        need(key, nullptr);
        written_[key].reset();
      } else if (const auto* request = std::get_if<MsgGrant>(&message.body)) {
        if (!request->grant.authorization) continue;
        const std::string_view type = served_type(*request->grant.authorization);
        written_[key_of(request->granter, request->grantee, type)] = as_stored(request->grant);
      }
    }
  }

 private:
  const Step& step_;
  std::map<GrantKey, std::optional<Grant>> written_;
};

void hear_success(Register& grants, const std::vector<Message>& messages, Verdicts& verdicts) {
  grants.follow(messages, [&](const GrantKey& key, const Message* message) {
    const Grant* grant = grants.grant(key);
    Verdict& verdict = verdicts[message ? within_grants : follow_messages];
    if (!verdict.holds(grant && grant->authorization)) {
      verdict.report(about(key), message ? "a message ran under it" : "it was revoked",
                     ", although there is no such grant");
    } else if (const auto what = message ? excess(*grant->authorization, *message) : std::nullopt) {
      verdict.report(about(key), "a message ran under it, although it does not cover ", *what);
    }
  });
}

/// `grants` is a copy, since nothing of a refused transaction stays.
void hear_refusal(Register grants, const Step& step, std::size_t index, Verdict& verdict) {
  bool needs_any = false;
  bool lacks_any = false;
  grants.follow(step.traffic.block.txs[index],
                [&](const GrantKey& key, const Message* /*message*/) {
                  needs_any = true;
                  lacks_any |= !grants.grant(key);
                });
  if (verdict.holds(lacks_any)) return;
  verdict.report({"txs/" + std::to_string(step.block.height) + '/' + std::to_string(index)},
                 "it was refused for want of a grant, although it ",
                 needs_any ? "has each one that it needs" : "needs none");
}

class GrantsExaminer : public Examiner {
 public:
  void examine(const Step& step, Verdicts& verdicts) override {
    if (step.is_opening) return;
    const Traffic& traffic = step.traffic;
    Register grants{step};
    const std::size_t count = std::min(traffic.block.txs.size(), traffic.result.txs.size());
    for (std::size_t index = 0; index < count; ++index) {
      const TransactionResult& outcome = traffic.result.txs[index];
      if (outcome.code == 0) hear_success(grants, traffic.block.txs[index], verdicts);
      if (Error{outcome.codespace, outcome.code} == error::authz::no_grant) {
        hear_refusal(grants, step, index, verdicts[grounded]);
      }
    }
    for (const auto& [id, outcome] : traffic.result.proposals) {
      if (outcome == ProposalResult::passed)
        hear_success(grants, row(traffic.proposals, id), verdicts);
    }
    check_state(step, grants, verdicts[follow_messages]);
  }

 private:
  void check_state(const Step& step, const Register& grants, Verdict& verdict) {
    std::set<GrantKey> keys;
    for (const auto& [key, grant] : grants.written()) keys.insert(key);
    for (const auto& [key, grant] : step.changes.authz_grants) keys.insert(key);
    while (!expiries_.empty() && expiries_.begin()->first < Timestamp::of(step.block.time)) {
      keys.insert(expiries_.extract(expiries_.begin()).mapped());
    }
    for (const GrantKey& key : keys) {
      const Grant* due = grants.grant(key);
      const Grant* shown = find(step.after.authz_grants, key);
      if (shown && shown->expiration && grants.written().contains(key)) {
        expiries_.emplace(*shown->expiration, key);
      }
      if (verdict.holds(due && shown ? *due == *shown : due == shown)) continue;
      verdict.report(about(key),
                     !due    ? "it should not be there"
                     : shown ? "it is not as it was granted"
                             : "it was neither revoked nor has it expired, but it is missing");
    }
  }

  std::multimap<Timestamp, GrantKey> expiries_;
};

}  // namespace
}  // namespace authz

Family authz_family() {
  return {{{authz::within_grants,
            Group::refusals,
            Needs::block,
            nullptr,
            "A message runs in another's name only under a grant that covers all of it.",
            {Fault::batch_authorization_skips_lists, Fault::spend_limit_ignored}},
           {authz::follow_messages, Group::effects, Needs::block, nullptr,
            "A grant stays as it was made, until it is replaced, revoked or past its expiry."}},
          [](const Genesis& /*genesis*/) -> std::unique_ptr<Examiner> {
            return std::make_unique<authz::GrantsExaminer>();
          }};
}

}  // namespace dexspec::invariants
