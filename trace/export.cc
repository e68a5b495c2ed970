#include "trace/export.h"

#include <algorithm>
#include <boost/mp11/algorithm.hpp>
#include <set>

#include "support/json/stream.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/words.h"
#include "trace/codec/decoder.h"
#include "trace/codec/scalars.h"
#include "trace/codec/survey.h"
#include "trace/codec/vocabulary.h"
#include "trace/pasted/forms.h"
#include "trace/records.h"

namespace dexspec::trace {
namespace {

/// The records that can be too large to parse whole.
template <class Value>
constexpr bool is_streamed =
    std::is_same_v<Value, ExchangeGenesis> || std::is_same_v<Value, InsuranceGenesis> ||
    std::is_same_v<Value, SpotOrderBook> || std::is_same_v<Value, DerivativeOrderBook>;

const Shape& shape_of_module(std::string_view name) {
  return *std::ranges::find(genesis_shape.fields, name, &Field::name)->shape;
}

InputError listed_twice(const std::string& what) { return InputError{what + " is listed twice"}; }

/// An import would keep the later of two records, and an audit must not lose the other's amount.
template <class Record, class KeyOf>
void refuse_repeats(const std::vector<Record>& records, const std::string& field,
                    const KeyOf& key_of) {
  std::vector<const Record*> sorted;
  sorted.reserve(records.size());
  for (const Record& record : records) sorted.push_back(&record);
  const auto by_key = [&](const Record* record) { return key_of(*record); };
  std::ranges::stable_sort(sorted, {}, by_key);
  const auto repeat = std::ranges::adjacent_find(sorted, {}, by_key);
  if (repeat == sorted.end()) return;
  throw InputError{"has the same key as " + field + index_step(repeat[0] - records.data()),
                   field + index_step(repeat[1] - records.data())};
}

class ExportReader {
 public:
  ExportReader(JsonStream& stream, const ExportProgress& progress,
               const std::optional<ChainProfile>& chain)
      : stream_{stream},
        progress_{progress},
        survey_{stream, chain ? std::optional{chain->prefix} : std::nullopt} {
    if (chain) native_denom_ = chain->denom;
  }

  ChainExport read() {
    if (stream_.peek() == '\0') throw InputError{"this file is empty"};
    if (stream_.peek() == '[') {
      stream_.elements([&] { read_document(); });
    } else {
      read_document();
    }
    if (!has_document_) throw InputError{"this list is empty"};
    if (stream_.peek() != '\0') throw InputError{"expected nothing after the export"};
    if (native_denom_.empty()) {
      native_denom_ = export_.exchange.params.spot_market_instant_listing_fee.denom;
    }
    export_.dialect = {survey_.release(), {dialect().chain.prefix, native_denom_}};
    export_.unknown_fields = survey_.unknown_fields();
    return std::move(export_);
  }

 private:
  enum class Need : std::uint8_t {
    optional,
    required,
    hint,  ///< It only describes the chain, so nothing about it is an error.
  };

  /// One field that a reader wants. `read` consumes its value.
  struct Wanted {
    std::string_view name;
    std::function<void()> read;
    Need need = Need::optional;
  };

  /// Other fields are passed over, unless they look like a slip for one that is wanted and absent.
  void read_fields(const std::vector<Wanted>& wanted) {
    constexpr std::size_t most_others = 1000;
    std::set<std::string_view> seen;
    std::set<std::string> others;
    stream_.members([&](std::string_view key) {
      const auto field =
          std::ranges::find_if(wanted, [&](const Wanted& each) { return spells(key, each.name); });
      if (field == wanted.end()) {
        if (!others.emplace(key).second) throw repeated_key(key);
        if (others.size() > most_others) throw InputError{"this object has too many fields"};
        return within(key, [&] { stream_.skip(); });
      }
      if (!seen.insert(field->name).second) throw repeated_key(key);
      enter(key, field->read);
    });
    for (const Wanted& field : wanted) {
      if (seen.contains(field.name) || field.need == Need::hint) continue;
      for (const std::string& other : others) {
        if (nearest(other, {&field.name, 1})) throw unknown_field(other, {&field.name, 1});
      }
      if (field.need == Need::required) throw missing_field(field.name);
    }
  }

  void read_document() {
    if (std::exchange(has_document_, true)) throw InputError{"a second export"};
    const auto text_into = [&](std::string& text) {
      return [&] { stream_.parse([&](Json json) { text = json.is_null() ? "" : json.text(); }); };
    };
    read_fields({{"chain_id", text_into(export_.chain_id)},
                 {"initial_height", text_into(export_.initial_height)},
                 {"app_version", [&] { export_.app_version = text_at({}); }, Need::hint},
                 {"dexspec_trace",
                  [] { throw InputError{"this is a trace, not an export; try `dexspec check`"}; }},
                 {"app_state", [&] { read_modules(); }, Need::required}});
  }

  void read_modules() {
    read_fields({{"exchange", [&] { read_exchange(); }, Need::required},
                 {"bank", [&] { read_bank(); }, Need::required},
                 {"insurance", [&] { read_insurance(); }},
                 {"distribution", [&] { read_distribution(); }},
                 {"staking", [&] { read_staking(); }, Need::hint}});
  }

  void read_exchange() {
    ExchangeGenesis& exchange = export_.exchange;
    read_value(exchange, shape_of_module("exchange"));
    refuse_repeats(exchange.balances, "balances",
                   [](const Balance& entry) { return std::tie(entry.subaccount_id, entry.denom); });
    refuse_repeats(exchange.positions, "positions", [](const DerivativePosition& entry) {
      return std::tie(entry.market_id, entry.subaccount_id);
    });
    refuse_repeats(exchange.subaccount_risk_profiles, "subaccount_risk_profiles",
                   [](const SubaccountRiskProfileRecord& entry) { return entry.subaccount_id; });
  }

  void read_insurance() {
    read_value(export_.insurance, shape_of_module("insurance"));
    refuse_repeats(export_.insurance.vouchers, "vouchers", [](const AddressVoucher& entry) {
      return std::tie(entry.address, entry.voucher.denom);
    });
  }

  void read_staking() {
    constexpr std::array<std::string_view, 2> path{"params", "bond_denom"};
    const Denom staked = text_at(path);
    if (native_denom_.empty()) native_denom_ = staked;
  }

  /// Consumes a value, and returns the string at this path in it, if there is one.
  std::string text_at(std::span<const std::string_view> path) {
    if (path.empty() && stream_.peek() == '"') return stream_.parse().text();
    std::string text;
    if (path.empty() || stream_.peek() != '{') {
      stream_.skip();
      return text;
    }
    stream_.members([&](std::string_view key) {
      within(key, [&] {
        if (!spells(key, path.front())) return stream_.skip();
        text = text_at(path.subspan(1));
      });
    });
    return text;
  }

  void read_bank() {
    const auto read_supply = [&](Node coin) { read_coin(coin, export_.supply, decode_integer); };
    read_fields({{"balances", [&] { each_element([&](Node entry) { read_account(entry); }); },
                  Need::required},
                 {"supply", [&] { each_element(read_supply); }}});
  }

  void read_distribution() {
    const auto read_pool = [&](Node coin) {
      read_coin(coin, export_.community_pool, decode_decimal);
    };
    read_fields({{"fee_pool", [&] {
                    read_fields({{"community_pool", [&] { each_element(read_pool); }}});
                  }}});
  }

  void read_account(Node entry) {
    const auto fields = pair_in(entry, {"address", "coins"});
    const std::optional<Node>& address = fields[0];
    const std::optional<Node>& listed = fields[1];
    if (!address) throw missing_field("address");
    Address owner;
    std::vector<Coin> coins;
    enter("address", [&] { decode(*address, address_shape, &owner); });
    if (listed) enter("coins", [&] { decode(*listed, coins_shape, &coins); });
    for (const Coin& coin : coins) {
      if (!export_.bank.try_emplace({owner, coin.denom}, coin.amount).second) {
        throw listed_twice("this account's " + quote(coin.denom));
      }
    }
  }

  template <class Number>
  void read_coin(Node coin, std::map<Denom, Number>& amounts, Number (*number_in)(Json)) {
    const auto fields = pair_in(coin, {"denom", "amount"});
    const std::optional<Node>& denom = fields[0];
    const std::optional<Node>& amount = fields[1];
    if (!denom || !amount) throw missing_field(denom ? "amount" : "denom");
    const Denom name = within("denom", [&] { return JsonAccess::json(*denom).text(); });
    const Number number = within("amount", [&] { return number_in(JsonAccess::json(*amount)); });
    if (!amounts.try_emplace(name, number).second) throw listed_twice(quote(name));
  }

  /// The values of an object's two fields. One that is null counts as absent.
  std::array<std::optional<Node>, 2> pair_in(Node object,
                                             const std::array<std::string_view, 2>& names) {
    std::array<std::optional<Node>, 2> values;
    for (const auto& member : Members{object.require(Node::Kind::object)}) {
      const std::size_t index = spells(member.first, names[1]) ? 1 : 0;
      if (!spells(member.first, names[index])) {
        survey_.note_unknown(member.first, names);
      } else if (std::exchange(values[index], member.second)) {
        throw repeated_key(member.first);
      }
    }
    for (std::optional<Node>& value : values) {
      if (value && value->is_null()) value.reset();
    }
    return values;
  }

  template <class Work>
  void enter(std::string_view key, const Work& work) {
    within(key, [&] { survey_.below(key, work); });
  }

  template <class Work>
  void enter_elements(const Work& work) {
    std::size_t index = 0;
    stream_.elements([&] { survey_.below(index++, work); });
  }

  void each_element(const std::function<void(Node)>& use) {
    enter_elements([&] {
      survey_.parse(use);
      if (progress_) progress_(stream_.bytes_read());
    });
  }

  template <class Value>
  void read_value(Value& value, const Shape& shape) {
    if constexpr (is_streamed<Value>) {
      read_record(value, shape.as<RecordShape>());
    } else {
      survey_.parse([&](Node node) { decode(node, shape, &value); });
    }
  }

  template <class Element>
  void read_value(std::vector<Element>& list, const Shape& shape) {
    enter_elements([&] {
      if (stream_.peek() == 'n') throw InputError{"expected a value, found null"};
      spend(sizeof(Element));
      read_value(list.emplace_back(), *shape.as<ListShape>().element);
    });
  }

  template <class Record>
  void read_record(Record& record, const RecordShape& shape) {
    using Members = boost::describe::describe_members<Record, boost::describe::mod_public>;
    FieldMatcher matcher{shape};
    stream_.members([&](std::string_view key) {
      const Field* const field = matcher.match(key);
      survey_.note_key(shape, key, field);
      enter(key, [&] {
        if (!field) return stream_.skip();
        boost::mp11::mp_for_each<Members>([&](auto member) {
          if (field->name == member.name) read_value(record.*member.pointer, *field->shape);
        });
      });
    });
  }

  void decode(Node node, const Shape& shape, void* value) {
    survey_.look_over(node, shape);
    Decoder{Reading::exported, node}.read(node, shape, value);
  }

  /// A real record's text is longer than the record, but `{}` stands for one too.
  void spend(std::size_t bytes) {
    spent_ += bytes;
    if (progress_) progress_(stream_.bytes_read());
    if (spent_ <= longest_line + 4 * stream_.bytes_read()) return;
    throw InputError{"too many records that say nothing"};
  }

  JsonStream& stream_;
  const ExportProgress& progress_;
  ChainExport export_;
  Survey survey_;
  Denom native_denom_;
  bool has_document_ = false;
  std::size_t spent_ = 0;
};

InputError unknown_fields_error(const std::vector<UnknownField>& fields) {
  std::string text = counted(fields.size(), "unknown field") +
                     "; if this export is of a newer release or a fork, try --ignore-unknown";
  for (const UnknownField& field : fields) text += "\n  " + to_string(field);
  return InputError{text};
}

template <class Open>
ChainExport read_from(const std::string& name, const Open& open, const ExportProgress& progress,
                      const ExportOptions& options) {
  std::optional<JsonStream> stream;
  try {
    stream.emplace(open());
    ChainExport chain = ExportReader{*stream, progress, options.chain}.read();
    if (chain.unknown_fields.empty() || options.ignores_unknown) return chain;
    throw unknown_fields_error(chain.unknown_fields).at(name, chain.unknown_fields[0].first_line);
  } catch (InputError& error) {
    throw error.at(name, stream ? stream->line() : 0);
  } catch (const std::bad_alloc&) {
    throw InputError{"too large for the memory that is available"}.at(name);
  }
}

}  // namespace

std::string to_string(const UnknownField& field) {
  const std::string times = field.count == 1 ? "once," : counted(field.count, "time") + ", first";
  return one_line(field.path) + ": " + times + " on line " + std::to_string(field.first_line) +
         (field.resembles.empty() ? "" : "; did you mean " + quote(field.resembles) + '?');
}

ChainExport read_export(const std::string& path, const ExportProgress& progress,
                        const ExportOptions& options) {
  try {
    return read_from(
        path == "-" ? "<stdin>" : path, [&] { return open_file(path); }, progress, options);
  } catch (const InputError&) {
    refuse_if_pasted_file(path);
    throw;
  }
}

ChainExport read_export(const Memory& memory, const ExportOptions& options) {
  return read_from(
      memory.name, [&] { return open_memory(memory.bytes); }, {}, options);
}

}  // namespace dexspec::trace
