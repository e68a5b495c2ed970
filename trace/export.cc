#include "trace/export.h"

#include <algorithm>
#include <boost/mp11/algorithm.hpp>
#include <set>

#include "support/json/stream.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/codec/decoder.h"
#include "trace/codec/vocabulary.h"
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
  ExportReader(JsonStream& stream, const ExportProgress& progress)
      : stream_{stream}, progress_{progress} {}

  ChainExport read() {
    if (stream_.peek() == '\0') throw InputError{"this file is empty"};
    if (stream_.peek() == '[') {
      stream_.elements([&] { read_document(); });
    } else {
      read_document();
    }
    if (!has_document_) throw InputError{"this list is empty"};
    if (stream_.peek() != '\0') throw InputError{"expected nothing after the export"};
    return std::move(export_);
  }

 private:
  /// One field that a reader wants. `read` consumes its value.
  struct Wanted {
    std::string_view name;
    std::function<void()> read;
    bool is_required = false;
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
      within(key, field->read);
    });
    for (const Wanted& field : wanted) {
      if (seen.contains(field.name)) continue;
      for (const std::string& other : others) {
        if (nearest(other, {&field.name, 1})) throw unknown_field(other, {&field.name, 1});
      }
      if (field.is_required) throw missing_field(field.name);
    }
  }

  void read_document() {
    if (std::exchange(has_document_, true)) throw InputError{"a second export"};
    const auto text_into = [&](std::string& text) {
      return [&] { stream_.parse([&](Json json) { text = json.is_null() ? "" : json.text(); }); };
    };
    read_fields({{"chain_id", text_into(export_.chain_id)},
                 {"initial_height", text_into(export_.initial_height)},
                 {"dexspec_trace",
                  [] { throw InputError{"this is a trace, not an export; try `dexspec check`"}; }},
                 {"app_state", [&] { read_modules(); }, true}});
  }

  void read_modules() {
    read_fields(
        {{"exchange", [&] { read_exchange(); }, true},
         {"bank", [&] { read_bank(); }, true},
         {"insurance", [&] { read_value(export_.insurance, shape_of_module("insurance")); }},
         {"distribution", [&] { read_distribution(); }}});
  }

  void read_exchange() {
    ExchangeGenesis& exchange = export_.exchange;
    read_value(exchange, shape_of_module("exchange"));
    refuse_repeats(exchange.balances, "balances",
                   [](const Balance& entry) { return std::tie(entry.subaccount_id, entry.denom); });
    refuse_repeats(exchange.positions, "positions", [](const DerivativePosition& entry) {
      return std::tie(entry.market_id, entry.subaccount_id);
    });
  }

  void read_bank() {
    const auto read_supply = [&](Node coin) { read_coin(coin, export_.supply, decode_integer); };
    read_fields(
        {{"balances", [&] { each_element([&](Node entry) { read_account(entry); }); }, true},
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
    constexpr std::array<std::string_view, 2> names{"address", "coins"};
    std::optional<Node> address;
    std::optional<Node> coins;
    pick(entry, names, {&address, &coins});
    if (!address) throw missing_field("address");
    const Address owner =
        within("address", [&] { return decode_address(JsonAccess::json(*address)); });
    if (!coins) return;
    for (Coin& coin : within("coins", [&] { return decode_coins(JsonAccess::json(*coins)); })) {
      if (!export_.bank.try_emplace({owner, coin.denom}, coin.amount).second) {
        throw listed_twice("this account's " + quote(coin.denom));
      }
    }
  }

  template <class Number>
  static void read_coin(Node coin, std::map<Denom, Number>& amounts, Number (*decode)(Json)) {
    constexpr std::array<std::string_view, 2> names{"denom", "amount"};
    std::optional<Node> denom;
    std::optional<Node> amount;
    pick(coin, names, {&denom, &amount});
    if (!denom || !amount) throw missing_field(denom ? "amount" : "denom");
    const Denom name = within("denom", [&] { return JsonAccess::json(*denom).text(); });
    const Number number = within("amount", [&] { return decode(JsonAccess::json(*amount)); });
    if (!amounts.try_emplace(name, number).second) throw listed_twice(quote(name));
  }

  void each_element(const std::function<void(Node)>& use) {
    stream_.elements([&] {
      stream_.parse([&](Json json) { use(JsonAccess::node(json)); });
      if (progress_) progress_(stream_.bytes_read());
    });
  }

  template <class Value>
  void read_value(Value& value, const Shape& shape) {
    if constexpr (is_streamed<Value>) {
      read_record(value, shape.as<RecordShape>());
    } else {
      decode(&value, shape);
    }
  }

  template <class Element>
  void read_value(std::vector<Element>& list, const Shape& shape) {
    stream_.elements([&] {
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
      if (!field && !is_out_of_scope(shape, key)) throw matcher.unknown(key);
      within(key, [&] {
        if (!field) return stream_.skip();
        boost::mp11::mp_for_each<Members>([&](auto member) {
          if (field->name == member.name) read_value(record.*member.pointer, *field->shape);
        });
      });
    });
  }

  void decode(void* value, const Shape& shape) {
    stream_.parse([&](Json json) {
      const Node node = JsonAccess::node(json);
      Decoder{Reading::exported, node}.read(node, shape, value);
    });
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
  bool has_document_ = false;
  std::size_t spent_ = 0;
};

template <class Open>
ChainExport read_from(const std::string& name, const Open& open, const ExportProgress& progress) {
  std::optional<JsonStream> stream;
  try {
    stream.emplace(open());
    return ExportReader{*stream, progress}.read();
  } catch (InputError& error) {
    throw error.at(name, stream ? stream->line() : 0);
  } catch (const std::bad_alloc&) {
    throw InputError{"too large for the memory that is available"}.at(name);
  }
}

}  // namespace

ChainExport read_export(const std::string& path, const ExportProgress& progress) {
  return read_from(
      path == "-" ? "<stdin>" : path, [&] { return open_file(path); }, progress);
}

ChainExport read_export(const Memory& memory) {
  return read_from(memory.name, [&] { return open_memory(memory.bytes); }, {});
}

}  // namespace dexspec::trace
