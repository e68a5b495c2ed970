// The reader, the writer and the comparison, without any implementation.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "spec/implementation.h"
#include "support/json/numbers.h"
#include "support/json/text.h"
#include "support/text/time.h"
#include "trace/compare.h"
#include "trace/find.h"
#include "trace/records.h"
#include "trace/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::trace {
namespace {

using testing::HasSubstr;

const std::string header = R"({"dexspec_trace":1,"genesis":"standard"})"
                           "\n";

Trace read(const std::string& text) { return read_trace(Reader{Memory{text, "t"}}); }

std::string error_of(const std::string& text) {
  try {
    read(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

std::string block_with(const std::string& type, const std::string& fields) {
  return R"({"txs":[[{"@type":")" + type + '"' + (fields.empty() ? "" : ",") + fields + "}]]}\n";
}

std::vector<std::string> suite() { return find_traces(std::vector<std::string>{"conformance"}); }

TEST(Suite, EveryExpectationSurvivesDecodingAndEncoding) {
  JsonDocument document;
  for (const std::string& path : suite()) {
    Reader reader{path};
    ASSERT_FALSE(compare(*reader.expect(), reader.expected_result()->state)) << path;
    const Header copy = decode_header(document.parse(encode_line(reader.header())));
    ASSERT_TRUE(copy.genesis == reader.header().genesis) << path;
    Tip tip{.time = copy.genesis.time};
    while (const auto block = reader.next()) {
      const BlockResult result = *reader.expected_result();
      ASSERT_FALSE(compare(*reader.expect(), *block, result)) << path;
      ASSERT_TRUE(decode_result(document.parse(encode_result(*block, result))) == result) << path;
      ASSERT_TRUE(decode_block(document.parse(encode_line(*block)), tip) == *block) << path;
      tip = {block->height, block->time};
    }
  }
}

/// Writes `json` again with one change. `visit` gets each possible text, and a label that says
/// which kind of field changed and how.
class Mutator {
 public:
  using Visit = std::function<void(const std::string& label, const std::string& text)>;
  Mutator(std::set<std::string>& done, Visit visit) : done_{done}, visit_{std::move(visit)} {}

  using Wrap = std::function<std::string(const std::string&)>;
  void mutate(Json json, const std::string& label, const Wrap& wrap) {
    if (json.kind() == Json::Kind::object || json.kind() == Json::Kind::array) {
      return mutate_children(json, label, wrap);
    }
    offer(label + " changed", [&] { return wrap(changed(json.dump())); });
    if (!json.is_null()) offer(label + " null", [&] { return wrap("null"); });
  }

 private:
  static std::string changed(std::string text) {
    if (text == "true" || text == "false") return text == "true" ? "false" : "true";
    if (text == "null" || text == "\"\"") return "\"0\"";
    char& last = text[text.find_last_not_of("\"=")];
    last = last == '1' ? '2' : '1';
    return text;
  }

  void offer(const std::string& label, const std::function<std::string()>& text) {
    if (done_.insert(label).second) visit_(label, text());
  }

  void mutate_children(Json json, const std::string& label, const Wrap& wrap) {
    const bool is_object = json.kind() == Json::Kind::object;
    std::vector<std::pair<std::string_view, Json>> children;
    if (is_object) children = json.members();
    for (const Json element : is_object ? std::vector<Json>{} : json.elements()) {
      children.emplace_back("", element);
    }
    const auto with = [&](std::size_t place, const std::vector<std::string>& values) {
      std::string text;
      for (std::size_t index = 0; index < children.size(); ++index) {
        const auto& [key, child] = children[index];
        for (const auto& value : index == place ? values : std::vector{child.dump()}) {
          text += (text.empty() ? "" : ",") + (is_object ? quote(key) + ':' : "") + value;
        }
      }
      return wrap(is_object ? '{' + text + '}' : '[' + text + ']');
    };
    const auto type = is_object ? json.find("@type") : std::nullopt;
    for (std::size_t index = 0; index < children.size(); ++index) {
      const std::string key{children[index].first};
      const Json child = children[index].second;
      if (key == "log" || key == "description" || key == "trigger_err") continue;
      const std::string inner = (type ? type->text() : label) + '.' + key.substr(0, key.find('/'));
      if (!label.empty()) offer(inner + " left out", [&] { return with(index, {}); });
      offer(inner + " twice", [&] { return with(index, {child.dump(), child.dump()}); });
      mutate(child, inner, [&](const std::string& value) { return with(index, {value}); });
    }
  }

  std::set<std::string>& done_;
  Visit visit_;
};

TEST(Compare, NoticesEveryKindOfChangeToEveryKindOfField) {
  std::set<std::string> done;
  JsonDocument document;
  for (const std::string& path : suite()) {
    if (path.find("/random/") != std::string::npos) continue;  // Long, and adds few kinds.
    Reader reader{path};
    while (const auto block = reader.next()) {
      const BlockResult result = *reader.expected_result();
      const auto check = [&](const std::string& label, const std::string& text) {
        const Json expect = document.parse(text);
        try {
          EXPECT_TRUE(compare(expect, *block, result)) << label << " in " << path;
        } catch (const InputError& error) {
          EXPECT_THAT(label, testing::AnyOf(HasSubstr("twice"), HasSubstr("@type")))
              << error.what();
        }
      };
      Mutator{done, check}.mutate(*reader.expect(), "", [](const auto& text) { return text; });
    }
  }
  EXPECT_GT(done.size(), 2000U);
}

std::optional<Difference> compare_pool(const std::string& expected, const Decimal& actual) {
  StateChanges state;
  state.community_pool.emplace_back("a/b", actual);
  JsonDocument document;
  return compare(document.parse(R"({"state":{"community_pool/a/b":)" + expected + "}}"), state);
}

TEST(Compare, GivesTheDifferenceOfNumbers) {
  EXPECT_FALSE(compare_pool("1.50", "1.5"_decimal));
  EXPECT_EQ(compare_pool("1", "1.5"_decimal)->field, R"(state["community_pool/a/b"])");
  EXPECT_EQ(compare_pool("1", "1.5"_decimal)->excess, "+0.500000000000000000");
  EXPECT_EQ(compare_pool("\"20\"", "1.5"_decimal)->excess, "-18.500000000000000000");
  EXPECT_EQ(compare_pool("-18", "18"_decimal)->excess, "+36.000000000000000000");
  EXPECT_EQ(compare_pool("-18", "-1"_decimal)->excess, "+17.000000000000000000");
  EXPECT_EQ(compare_pool("\"x\"", "1"_decimal)->excess, "");
}

TEST(Compare, IgnoresOnlyFreeText) {
  const auto result = [](const std::string& text, const std::string& cid) {
    return BlockResult{.txs = {{.code = 6, .codespace = "exchange", .log = text}},
                       .end_events = {EventOrderCancelFail{.cid = cid, .description = text}}};
  };
  EXPECT_FALSE(compare(result("a", "x"), Block{}, result("b", "x")));
  EXPECT_EQ(compare(result("a", "x"), Block{}, result("a", "y"))->field, "end_events[0].cid");
}

TEST(Compare, TellsAnUnsetNumberFromZeroInAnEvent) {
  const auto result = [](const Decimal& amount) {
    return BlockResult{.end_events = {EventSettledMarketBalance{.amount = amount}}};
  };
  EXPECT_EQ(compare(result(0), Block{}, result(Decimal::unset()))->actual, "\"0\"");
  EXPECT_EQ(compare(result(Decimal::unset()), Block{}, result(0))->expected, "\"0\"");
}

TEST(Compare, PassesOverWhatIsLeftOutOnlyWhenAsked) {
  const BlockResult actual{.txs = {{.code = 6, .codespace = "exchange"}}, .end_events = {Event{}}};
  JsonDocument document;
  const auto check = [&](std::string_view text, Sections sections) {
    const auto difference = compare(document.parse(text), Block{}, actual, sections);
    return difference ? difference->field : "same";
  };
  EXPECT_EQ(check(R"({"txs":[{"code":6}]})", Sections::given), "same");
  EXPECT_EQ(check(R"({"txs":[{"code":7}]})", Sections::given), "txs[0].code");
  EXPECT_EQ(check(R"({"txs":[{"code":6}]})", Sections::all), "txs[0].codespace");
  EXPECT_EQ(check(R"({"txs":[{"code":6,"codespace":"exchange"}]})", Sections::all),
            "end_events[0]");
  EXPECT_EQ(check(R"({"halt":true})", Sections::given), "halt");
}

TEST(Reader, AnAbsentNumberIsUnsetInAMessage) {
  const Trace trace =
      read(header + block_with("/injective.exchange.v2.MsgCreateSpotLimitOrder", ""));
  const auto& message = std::get<MsgCreateSpotLimitOrder>(trace.steps[0].block.txs[0][0].body);
  EXPECT_FALSE(message.order.order_info.price.is_set());
  EXPECT_FALSE(message.order.trigger_price);
}

TEST(Reader, ReadsJsonNumbersExactly) {
  const Trace trace =
      read(header + block_with("/injective.oracle.v1beta1.MsgRelayProviderPrices",
                               R"("provider":"1.5","prices":[0.1,123456789012345678901234567890,)"
                               R"(1.000000000000000001,25e-18,1E+3,18446744073709551615,-0.0])"));
  const auto& message = std::get<MsgRelayProviderPrices>(trace.steps[0].block.txs[0][0].body);
  EXPECT_EQ(message.provider, "1.5");
  EXPECT_TRUE(message.prices ==
              (std::vector<Decimal>{"0.1"_decimal, "123456789012345678901234567890"_decimal,
                                    "1.000000000000000001"_decimal, "0.000000000000000025"_decimal,
                                    1000, "18446744073709551615"_decimal, 0}));
  EXPECT_EQ(plain_number("1e999999999999999999999"), std::nullopt);
}

TEST(Reader, AgreesWithThePlainParserOnEveryCharacterOfADecimal) {
  JsonDocument document;
  const std::string digits = "18446744073709551615.987654321098765432";
  for (std::size_t place = 0; place < digits.size(); ++place) {
    for (int code = 1; code < 128; ++code) {
      std::string text = digits;
      text[place] = static_cast<char>(code);
      const Json json = document.parse(quote(text));
      if (const auto plain = parse_decimal(text)) {
        EXPECT_TRUE(decode_decimal(json) == *plain) << text;
      } else {
        EXPECT_THROW(decode_decimal(json), InputError) << text;
      }
    }
  }
}

TEST(Reader, FillsInHeightsAndTimes) {
  const Trace trace = read(header + R"({} {"time":"2024-01-01T03:00:00+02:00"} {})");
  ASSERT_EQ(trace.steps.size(), 3U);
  EXPECT_EQ(format_time(trace.steps[0].block.time), "2024-01-01T00:00:01Z");
  EXPECT_EQ(format_time(trace.steps[2].block.time), "2024-01-01T01:00:01Z");
  EXPECT_EQ(trace.steps[2].block.height, 4);
}

TEST(Reader, AGenesisCanChangeAReadyMadeOne) {
  const Genesis base = read(header).header.genesis;
  const Genesis changed = read(R"({"dexspec_trace":1,"genesis":{"base":"standard","exchange":)"
                               R"({"spot_markets":[],"params":{"funding_multiple":60}}}})")
                              .header.genesis;
  Genesis expected = base;
  expected.exchange.spot_markets.clear();
  expected.exchange.params.funding_multiple = 60;
  EXPECT_TRUE(changed == expected);
  EXPECT_FALSE(changed == base);
}

TEST(Writer, GivesOnlyTheChosenArmOfAOneofInAGenesis) {
  EXPECT_THAT(encode_line(read(header).header),
              HasSubstr(R"("open_notional_cap":{"uncapped":{}})"));
}

TEST(Reader, NamesWhatIsOutOfScope) {
  for (const char* const type :
       {"/injective.exchange.v2.MsgPrivilegedExecuteContract",
        "/injective.exchange.v1beta1.MsgDeposit", "/cosmwasm.wasm.v1.MsgExecuteContract",
        "/cosmos.bank.v1beta1.MsgMultiSend", "/injective.oracle.v1beta1.MsgUpdateParams"}) {
    EXPECT_THAT([&] { read(header + block_with(type, "")); },
                testing::ThrowsMessage<Unsupported>(HasSubstr(type)));
  }
  const std::string oracle = R"({"dexspec_trace":1,"genesis":{"oracle":{"band_relayers":)";
  EXPECT_THROW(read(oracle + R"(["x"]}}})"), Unsupported);
  EXPECT_NO_THROW(read(oracle + "[]}}}"));
}

TEST(Reader, SaysWhereAndWhy) {
  const std::string deposit = "/injective.exchange.v2.MsgDeposit";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "t: this file is empty"},
      {"{}", "t:1: dexspec_trace: a trace begins with a header"},
      {R"({"dexspec_trace":2,"new":0})", "t:1: dexspec_trace: format 2 is newer"},
      {R"({"dexspec_trace":1,"genesis":"standart"})", R"(did you mean "standard"?)"},
      {R"({"dexspec_trace":1,"rules":"docments","genesis":{}})", "t:1: rules: unknown rule set"},
      {R"({"dexspec_trace":1,"genesis":{"bank":{"inj1x":{}}}})",
       R"(genesis.bank["inj1x"]: expected)"},
      {R"({"dexspec_trace":1,"genesis":{"community_pool":{"a":1,"a":1}}})", "duplicate key"},
      {header + header, "t:2: a second header"},
      {header + "\n\n{\"tx\":[]}", R"(t:4: tx: unknown field; did you mean "txs"?)"},
      {header + "{\"height\":3}", "t:2: height: expected 2, found 3"},
      {header + R"({"time":"2024-01-01T00:00:00Z"})",
       "t:2: time: 2024-01-01T00:00:00Z is not after"},
      {header + R"({"time":"2024-02-30T00:00:00Z"})", "t:2: time: expected a time"},
      {header + "{\"txs\":[{}]}", "t:2: txs[0]: a transaction is a list"},
      {header + "{\"txs\":[[\n{}\n", "t:3: txs[0][0]: cut off"},
      {header + "{\"txs\":[]\n{}\n", "t:2: txs: cut off"},
      {header + "{\n\"txs\": [],\n\"height\": 2 3\n}", "t:4: height: not valid JSON"},
      {header + "{\n\"txs\": [],\n\"hieght\": 2\n}", "t:4: hieght: unknown field"},
      {header + "{\"txs\":" + std::string(100, '['), "nested more than 64 levels"},
      {header + "# note", "t:2: expected a JSON object, found \"# note\"; JSON has no comments"},
      {'[' + header + ",{}", "t:2: cut off"},
      {header + block_with(deposit + 't', ""), "did you mean \"" + deposit + "\"?"},
      {header + block_with("MsgDeposit", ""), "did you mean \"" + deposit + "\"?"},
      {header + block_with(deposit, R"("sendr":"")"), "t:2: txs[0][0].sendr: unknown field; did"},
      {header + block_with(deposit, R"("sender":5)"), "sender: expected a string, found 5"},
      {header + block_with(deposit, R"("subaccountId":"","subaccount_id":"")"), "duplicate key"},
      {header + block_with(deposit, R"("amount":{"amount":1.5})"),
       "amount.amount: expected a whole"},
      {header + block_with(deposit, R"("amount":{"amount":)" + std::string(300, '1') + '}'),
       "longer than 256 characters"},
      {header + block_with(deposit, "\"sender\":\"\xe9\""), "sender: this text is not UTF-8"},
      {header + R"({"expect":{"state":{"balance/x":null}}})", R"(did you mean "balances"?)"},
      {header + R"({"expect":{"state":{"balances/x":null}}})", "malformed state key"},
      {header + R"({"expect":{"txs":[{"code":0}]}})",
       "expect.txs[0].responses: this field is missing"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(error_of(text), HasSubstr(message));
}

TEST(RuleSets, ParseAndFormat) {
  EXPECT_TRUE(parse_rules("") == RuleSet{});
  EXPECT_TRUE(parse_rules("+half-of-surplus") == RuleSet{.half_of_surplus = true});
  EXPECT_EQ(format_rules(parse_rules("documents, -status_graph")), "documents,-status_graph");
  EXPECT_EQ(format_rules({.status_graph = true}), "injective-1.17,+status_graph");
  EXPECT_THROW(parse_rules("documents,status_graph"), InputError);
  EXPECT_THROW(parse_rules("+nothing"), InputError);
}

}  // namespace
}  // namespace dexspec::trace
