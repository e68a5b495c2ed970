#include "properties/generation/authz.h"

#include <boost/mp11/algorithm.hpp>

#include "properties/generation/mutation.h"
#include "spec/chain.h"

namespace dexspec::properties {
namespace {

/// The subaccounts and the markets that a message names, as it spells them.
struct Named {
  std::set<std::string> subaccounts;
  std::set<std::string> markets;

  template <class Part>
  void add(const Part& part) {
    if constexpr (requires { part.begin()->market_id; }) {
      for (const auto& item : part) add(item);
    } else if constexpr (requires { part.order; }) {
      add(part.order);
    } else if constexpr (requires { part.orders; }) {
      add(part.orders);
    } else if constexpr (requires { part.data; }) {
      add(part.data);
    } else if constexpr (requires { part.order_info; }) {
      add(OrderData{part.market_id, part.order_info.subaccount_id});
    } else {
      subaccounts.insert(part.subaccount_id);
      markets.insert(part.market_id);
    }
  }

  void add(const MsgBatchUpdateOrders& batch) {
    const auto add_all = [this](const auto&... lists) { (this->add(lists), ...); };
    add_all(batch.spot_orders_to_cancel, batch.spot_orders_to_create,
            batch.spot_market_orders_to_create, batch.derivative_orders_to_cancel,
            batch.derivative_orders_to_create, batch.derivative_market_orders_to_create,
            batch.binary_options_orders_to_cancel, batch.binary_options_orders_to_create,
            batch.binary_options_market_orders_to_create);
    for (const auto* ids :
         {&batch.spot_market_ids_to_cancel_all, &batch.derivative_market_ids_to_cancel_all,
          &batch.binary_options_market_ids_to_cancel_all}) {
      for (const std::string& market : *ids) add(OrderData{market, batch.subaccount_id});
    }
  }
};

template <class Kind>
Authorization in_api(bool is_older, Kind kind) {
  if (is_older) return V1Authorization{std::move(kind)};
  return kind;
}

template <class Kind>
constexpr bool has_order_authorization =
    boost::mp11::mp_contains<Authorization, OrderAuthorization<Kind>>::value ||
    std::is_same_v<Kind, MsgBatchUpdateOrders>;

/// Nothing unless one subaccount id and some markets can cover the message.
template <class Kind>
std::optional<Authorization> narrow_authorization(Scene& scene, const Kind& kind, bool is_older) {
  Named named;
  named.add(kind);
  if (named.subaccounts.empty()) return std::nullopt;
  const std::string subaccount = *named.subaccounts.begin();
  const bool covers = named.subaccounts.size() == 1 && parse_hex32(subaccount);
  if (!covers && !scene.dare(30)) return std::nullopt;
  std::vector<std::string> markets{named.markets.begin(), named.markets.end()};
  if (scene.dare(30)) markets.back() = "0x" + std::string(64, 'e');
  if constexpr (std::is_same_v<Kind, MsgBatchUpdateOrders>) {
    return in_api(is_older, BatchUpdateOrdersAuthz{subaccount, markets, markets});
  } else {
    return in_api(is_older, OrderAuthorization<Kind>{subaccount, markets});
  }
}

template <class Kind>
std::optional<Authorization> own_authorization(Scene& scene, const Kind& kind,
                                               const Message& message) {
  [[maybe_unused]] const bool is_older = std::holds_alternative<V1Message>(message.body);
  if constexpr (is_v1beta1<Kind>) {
    return std::visit([&](const auto& twin) { return own_authorization(scene, twin, message); },
                      kind.twin);
  } else if constexpr (has_order_authorization<Kind> || requires { kind.source_subaccount_id; } ||
                       std::is_same_v<Kind, MsgDeposit> || std::is_same_v<Kind, MsgWithdraw>) {
    if constexpr (has_order_authorization<Kind>) {
      if (!scene.choices.one_in(4)) return narrow_authorization(scene, kind, is_older);
    }
    GenericExchangeAuthorization any{std::string{message.type_name()}};
    if (scene.dare(30)) any.spend_limit = {{scene.any_token().denom, 1'000'000'000}};
    return in_api(is_older, std::move(any));
  }
  return std::nullopt;
}

std::optional<Timestamp> draw_expiration(Scene& scene) {
  if (!scene.choices.one_in(3)) return std::nullopt;
  const std::int64_t seconds = scene.now + 1 + scene.seconds_for(0, 8);
  scene.notebook.deadlines.insert(seconds);
  return Timestamp{seconds};
}

bool has_lasting_grant(const Scene& scene, const Message& message, const Account& grantee) {
  const auto& grants = scene.state.authz_grants;
  const auto found = grants.find({parse_address(message.signer()).value_or(Address{}),
                                  grantee.address, std::string{message.type_name().substr(1)}});
  return found != grants.end() &&
         std::holds_alternative<GenericAuthorization>(*found->second.authorization) &&
         (!found->second.expiration || found->second.expiration->seconds > scene.now);
}

void send_grant(Scene& scene, const Message& message, const Account& grantee) {
  std::optional<Authorization> authorization;
  if (scene.choices.one_in(2)) {
    authorization = std::visit(
        [&](const auto& kind) { return own_authorization(scene, kind, message); }, message.body);
  }
  if (!authorization) authorization = GenericAuthorization{std::string{message.type_name()}};
  Message grant = MsgGrant{message.signer(), grantee.text, {authorization, draw_expiration(scene)}};
  if (scene.choices.percent(scene.profile.mutation_percent)) mutate(scene, grant);
  scene.send(std::move(grant));
}

/// Sends the grant that the result needs, if any.
Message wrapped(Scene& scene, Message message) {
  std::string grantee = message.signer();
  if (scene.profile.selection.has_any<MsgGrant>()) {
    const Account& account = scene.any_account();
    const bool is_needed = account.text != grantee && !has_lasting_grant(scene, message, account);
    if (is_needed && !scene.dare(10)) send_grant(scene, message, account);
    grantee = account.text;
  }
  MsgExec wrapper{grantee};
  wrapper.msgs.push_back(std::move(message));
  return wrapper;
}

/// For a type that no wrapped message has, so that it disturbs none.
constexpr std::string_view idle_type = AuthorityMessage<FeeDiscountProposal>::type;

void grant_idly(Scene& scene) {
  Choices& choices = scene.choices;
  const std::string grantee =
      choices.one_in(4) ? to_string(scene.any_module()) : scene.any_account().text;
  const std::string_view type =
      choices.among({idle_type, idle_type, idle_type, MsgReclaimLockedFunds::type,
                     MsgActivatePostOnlyMode::type, MsgRelayBandRates::type});
  scene.send(MsgGrant{scene.any_account().text,
                      grantee,
                      {GenericAuthorization{std::string{type}}, draw_expiration(scene)}});
}

void revoke(Scene& scene) {
  if (scene.state.authz_grants.empty() || scene.choices.one_in(8)) {
    return scene.send(
        MsgRevoke{operator_account().text, scene.any_account().text, std::string{idle_type}});
  }
  const GrantKey& key = scene.choices.among(scene.state.authz_grants).first;
  scene.send(MsgRevoke{to_string(key.granter), to_string(key.grantee), '/' + key.message_type});
}

void execute_nothing(Scene& scene) { scene.send(MsgExec{scene.any_account().text}); }

}  // namespace

void wrap_some(Scene& scene) {
  if (scene.profile.wrapped_percent == 0) return;
  // A grant that this block has touched is no longer as the state shows it.
  const bool has_revocation = std::ranges::any_of(
      scene.txs, [](const Transaction& tx) { return holds_type(tx, MsgRevoke::type); });
  for (Transaction& tx : std::exchange(scene.txs, {})) {
    Message& message = tx.front();
    const bool can_wrap =
        message.inner() == nullptr &&
        (scene.profile.reckless || (!has_revocation && !must_stand_alone(scene.profile, message)));
    if (can_wrap && scene.choices.percent(scene.profile.wrapped_percent)) {
      message = wrapped(scene, std::move(message));
      if (scene.choices.one_in(10)) message = wrapped(scene, std::move(message));
    }
    scene.txs.push_back(std::move(tx));
  }
}

std::vector<Move> authz_moves() {
  return {
      {Area::accounts, 2, grant_idly, types<MsgGrant>()},
      {Area::accounts, 2, revoke, types<MsgRevoke>()},
      {Area::on_request, 1, execute_nothing, types<MsgExec>()},
  };
}

}  // namespace dexspec::properties
