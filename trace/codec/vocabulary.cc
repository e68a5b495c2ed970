#include "trace/codec/vocabulary.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <deque>

#include "spec/implementation.h"
#include "spec/rule_sets.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/pasted/forms.h"
#include "trace/records.h"

namespace dexspec::trace {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view exchange_package = "/injective.exchange.";

/// Real types that would pass for misspellings. Any that is near no known one is out of scope too.
constexpr std::array foreign_types{
    "/cosmos.authz.v1beta1.MsgExecCompat"sv,
    "/injective.exchange.v1beta1.MsgSignData"sv,
    "/injective.exchange.v1beta1.MsgSignDoc"sv,
    "/injective.exchange.v2.MsgSignData"sv,
    "/injective.exchange.v2.MsgSignDoc"sv,
    "/injective.oracle.v1beta1.MsgRelayChainlinkPrices"sv,
    "/injective.oracle.v1beta1.MsgRelayPythProPrices"sv,
    "/injective.oracle.v1beta1.MsgRelaySedaFastPrices"sv,
};

// The node does not import these, or nothing that a trace shows depends on them.
constexpr std::array idle_oracle_fields{
    "band_ibc_oracle_requests"sv,   "band_ibc_params"sv,  "band_ibc_latest_client_id"sv,
    "band_ibc_latest_request_id"sv, "calldata_records"sv, "historical_price_records"sv,
};
constexpr std::array idle_chainlink_fields{
    "params"sv,
    "feed_configs"sv,
    "latest_epoch_and_rounds"sv,
    "latest_aggregator_round_ids"sv,
    "feed_observation_counts"sv,
    "feed_transmission_counts"sv,
    "pending_payeeships"sv,
    "reward_pools"sv,
};

/// Client libraries write this name for a parameter that no release has under it.
constexpr std::array foreign_params{"enforced_restrictions_contracts"sv};

/// The known name that `given` is a slip for. One that adds a word to it, as `MsgDepositFor` does,
/// is a name of its own.
std::optional<std::string_view> misspelt_name(std::string_view given,
                                              std::span<const std::string_view> known) {
  const auto meant = nearest(given, known);
  if (!meant || !given.starts_with(*meant)) return meant;
  const std::string_view added = given.substr(meant->size());
  const bool is_word = added.size() > 1 && (added[0] == '_' || absl::ascii_isupper(added[0]));
  return is_word ? std::nullopt : meant;
}

[[noreturn]] void refuse_type(std::string_view noun, std::string_view type,
                              std::span<const std::string_view> types) {
  const bool has_package = type.starts_with('/') && std::ranges::count(type, '.') >= 2;
  auto meant = misspelt_name(type, types);
  if (!meant && (!has_package || type.starts_with(exchange_package))) {
    std::vector<std::string_view> words;
    for (const std::string_view known : types) words.push_back(last_word(known));
    if (const auto word = misspelt_name(last_word(type), words)) {
      meant = types[std::ranges::find(words, *word) - words.begin()];
    }
  }
  if ((has_package && !meant) || std::ranges::count(foreign_types, type) > 0) {
    throw Unsupported{"the " + std::string{noun} + ' ' + abridged(type) + " is out of scope"};
  }
  throw InputError{"unknown " + std::string{noun} + " type " + quote(abridged(type)) +
                       (meant && meant != type ? "; did you mean " + quote(*meant) + '?' : ""),
                   "@type"};
}

[[noreturn]] void refuse_response(std::string_view type) {
  std::vector<std::string> types;
  for (const Alternative& message : message_shape.alternatives) {
    types.push_back(std::string{message.type} + "Response");
  }
  refuse_type("response", type, std::vector<std::string_view>{types.begin(), types.end()});
}

/// The index in `Response` of what a message answers.
std::size_t response_index(std::string_view message) {
  const auto response = [&]() -> Response {
    if (message == "MsgSubmitProposal") return ProposalResponse{};
    if (message == "MsgBatchUpdateOrders") return BatchUpdateResponse{};
    if (message == "MsgBatchLiquidatePositions") return BatchLiquidationResponse{};
    if (message.starts_with("MsgBatchCreate")) return BatchCreateResponse{};
    if (message.starts_with("MsgBatchCancel")) return BatchCancelResponse{};
    if (message == "MsgCreateSpotMarketOrder") return SpotMarketOrderResponse{};
    if (message.ends_with("MarketOrder")) return DerivativeMarketOrderResponse{};
    if (message.ends_with("LimitOrder")) return LimitOrderResponse{};
    return EmptyResponse{};
  };
  return response().index();
}

std::string_view key_field_of(std::string_view table) {
  if (table == "grant_authorizations") return "granter";
  const bool repeats_market = table.ends_with("_markets") || table == "perpetual_market_info" ||
                              table == "conditional_derivative_orderbooks";
  return repeats_market ? "market_id" : "";
}

struct StateTables {
  std::vector<StateTable> tables;
  std::deque<std::vector<Field>> shown_fields;
  std::deque<RecordShape> shown_records;

  StateTables() {
    for (const TableShape& rows : table_shapes) {
      StateTable& table = tables.emplace_back(StateTable{&rows, rows.value});
      if (!key_field_of(rows.name).empty()) hide_key_field(table);
    }
    std::ranges::sort(tables, {}, [](const StateTable& table) { return table.rows->name; });
  }

  void hide_key_field(StateTable& table) {
    RecordShape& record = shown_records.emplace_back(table.value->as<RecordShape>());
    std::vector<Field>& shown = shown_fields.emplace_back();
    for (const Field& field : record.fields) {
      if (field.name == key_field_of(table.rows->name)) {
        table.key_field = &field;
      } else {
        shown.push_back(field);
      }
    }
    record.fields = shown;
    table.value = &record;
  }
};

}  // namespace

std::string name_of(const RecordShape& record) {
  constexpr std::string_view prefix = "dexspec::";
  std::string name = boost::core::demangle(record.type->name());
  for (std::size_t at = 0; (at = name.find(prefix)) != std::string::npos;) {
    name.erase(at, prefix.size());
  }
  std::erase(name, '>');
  if (const std::size_t at = name.find('<'); at != std::string::npos) name[at] = '.';
  return record.api == Api::v2 ? name : "v1beta1." + name;
}

std::string_view last_word(std::string_view type) {
  return type.substr(type.find_last_of("./") + 1);
}

std::size_t FieldMatcher::search(std::string_view key) const {
  auto field = std::ranges::find(fields_, key, &Field::name);
  if (field == fields_.end()) {
    field =
        std::ranges::find_if(fields_, [&](const Field& each) { return spells(key, each.name); });
  }
  return field - fields_.begin();
}

std::vector<std::string_view> FieldMatcher::names() const {
  std::vector<std::string_view> names;
  for (const Field& field : fields_) {
    if (field.exists()) names.push_back(field.name);
  }
  return names;
}

InputError FieldMatcher::unknown(std::string_view key) const { return unknown_field(key, names()); }

void FieldMatcher::refuse(std::string_view key, Node object) const {
  const auto meant = misspelt_name(key, names());
  if (meant && !JsonAccess::json(object).find(*meant)) throw unknown(key);
  throw Unsupported{"the field " + quote(abridged(key)) + " is unknown to the specification" +
                    suggestion(key, names())};
}

std::string_view type_of(Node object) {
  if (object.is_string()) refuse_if_pasted(object);
  std::optional<Node> type;
  for (const auto& [key, value] : Members{object.require(Node::Kind::object)}) {
    if (key != "@type") continue;
    if (type) throw repeated_key(key);
    type = value;
  }
  if (!type) {
    refuse_if_pasted(object);
    throw missing_field("@type");
  }
  const std::string_view text =
      within("@type", [&] { return type->require(Node::Kind::string).string(); });
  constexpr std::string_view standard_host = "type.googleapis.com";
  return text.starts_with(standard_host) ? text.substr(standard_host.size()) : text;
}

const Alternative& alternative_named(const ChoiceShape& choice, std::string_view type) {
  const auto found = std::ranges::find(choice.alternatives, type, &Alternative::type);
  if (found != choice.alternatives.end()) return *found;
  std::vector<std::string_view> types;
  for (const Alternative& alternative : choice.alternatives) types.push_back(alternative.type);
  refuse_type(choice.noun, type, types);
}

void require_alive(const Lifetime& lifetime, std::string_view noun, std::string_view name) {
  const Release release = dialect().release;
  if (lifetime.includes(release)) return;
  const bool is_later = release < lifetime.since;
  const std::string rules{rule_set_of(is_later ? lifetime.since : lifetime.until).name};
  throw Unsupported{"the " + std::string{noun} + ' ' + std::string{name} +
                    (is_later ? " came with " : " went after ") + rules +
                    ", and these rules are those of " + std::string{rule_set_of(release).name} +
                    "; try --rules " + rules};
}

bool is_out_of_scope(const RecordShape& record, std::string_view key) {
  return *record.type == typeid(Params) &&
         std::ranges::any_of(foreign_params, [&](auto name) { return spells(key, name); });
}

bool is_idle(const RecordShape& record, std::string_view key) {
  std::span<const std::string_view> names;
  if (*record.type == typeid(OracleGenesis)) names = idle_oracle_fields;
  if (*record.type == typeid(ChainlinkGenesis)) names = idle_chainlink_fields;
  return std::ranges::any_of(names, [&](std::string_view name) { return spells(key, name); });
}

bool is_free_text(std::string_view field) {
  return field == "description" || field == "trigger_err" || field == "withdraw_err" ||
         field == "error";
}

bool may_be_digits(std::string_view field) {
  return field.ends_with("subaccount_id") || field.ends_with("cid") || field.ends_with("cids") ||
         field.ends_with("order_hashes");
}

std::string response_type(std::string_view message_type) {
  if (!message_type.starts_with(exchange_package) && message_type != MsgSubmitProposal::type) {
    return "";
  }
  return std::string{message_type} + "Response";
}

Alternative response_named(std::string_view type) {
  constexpr std::string_view suffix = "Response";
  const std::string_view message =
      type.ends_with(suffix) ? type.substr(0, type.size() - suffix.size()) : "";
  const auto known = message_shape.alternatives;
  if (std::ranges::find(known, message, &Alternative::type) == known.end() ||
      response_type(message).empty()) {
    refuse_response(type);
  }
  return in_api_of(type, response_shape.alternatives[response_index(last_word(message))]);
}

Alternative in_api_of(std::string_view type, Alternative response) {
  if (type.starts_with(v1beta1_package) && *response.shape->type == typeid(BatchUpdateResponse)) {
    response.shape = &v1beta1_batch_response_shape;
  }
  return response;
}

std::span<const StateTable> state_tables() {
  static const StateTables all;
  return all.tables;
}

const StateTable& table_of(std::string_view key) {
  const std::string_view name = key.substr(0, key.find('/'));
  for (const StateTable& table : state_tables()) {
    if (table.rows->name == name) return table;
  }
  std::vector<std::string_view> names;
  for (const StateTable& table : state_tables()) {
    if (spells(name, table.rows->name)) return table;
    names.push_back(table.rows->name);
  }
  if (!name.empty() && !misspelt_name(name, names)) {
    throw Unsupported{"the kind of state key " + quote(abridged(name)) +
                      " is unknown to the specification"};
  }
  throw InputError{"unknown kind of state key" + suggestion(name, names), key_step(key)};
}

std::vector<StateRow> rows_of(const void* changes) {
  std::vector<StateRow> rows;
  std::vector<Entry> entries;
  for (const StateTable& table : state_tables()) {
    entries.clear();
    table.rows->list(changes, entries);
    if (!std::ranges::is_sorted(entries, {}, &Entry::key)) {
      std::ranges::sort(entries, {}, &Entry::key);
    }
    for (Entry& entry : entries) rows.push_back({std::move(entry.key), table.value, entry.value});
  }
  return rows;
}

}  // namespace dexspec::trace
