// The reader and the writer, without any implementation.
#include <absl/strings/ascii.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "spec/implementation.h"
#include "support/json/numbers.h"
#include "support/json/text.h"
#include "support/text/time.h"
#include "trace/find.h"
#include "trace/records.h"
#include "trace/rule_sets.h"
#include "trace/translation.h"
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

void expect_round_trip(Reader reader) {
  const std::string name = reader.file().name();
  JsonDocument document;
  const Header copy = decode_header(document.parse(encode_line(reader.header())));
  ASSERT_TRUE(copy.genesis == reader.header().genesis) << name;
  ASSERT_TRUE(dialect_of(copy) == reader.dialect()) << name;
  const DialectScope scope{reader.dialect()};
  Tip tip{.time = copy.genesis.time};
  while (const auto block = reader.next()) {
    const BlockResult result = *reader.expected_result();
    ASSERT_TRUE(decode_result(document.parse(encode_result(*block, result))) == result) << name;
    ASSERT_TRUE(decode_block(document.parse(encode_line(*block)), tip) == *block) << name;
    tip = {block->height, block->time};
  }
}

TEST(Suite, EveryExpectationSurvivesDecodingAndEncoding) {
  for (const std::string& path : suite()) expect_round_trip(Reader{path});
}

TEST(Writer, KeepsTheFieldsOfEachDialect) {
  const std::vector<std::pair<std::string, std::string>> oracle_params{
      {"injective-1.17", R"("pyth_contract":"x")"},
      {"injective-1.18", R"("accept_unverified_chainlink_data_streams_reports":false)"},
      {"injective-1.20", R"("pyth_pro_verification_fee":"2")"}};
  for (const auto& [rules, field] : oracle_params) {
    for (const std::string prefix : {"inj", "byb"}) {
      const std::string text =
          R"({"dexspec_trace":1,"rules":)" + quote(rules) + R"(,"chain":{"prefix":)" +
          quote(prefix) + R"(},"genesis":{"base":"standard","oracle":{"params":{)" + field + "}}}}";
      expect_round_trip(Reader{Memory{text, text}});
      EXPECT_THAT(encode_trace(read(text)),
                  testing::AllOf(HasSubstr(field), HasSubstr('"' + prefix + "15kh2qfsx47h")));
    }
  }
}

TEST(Translation, KeepsEachSpellingAndTheOrderOfCoins) {
  const std::string old_id(64, 'a');
  const std::string new_id(64, 'b');
  const Translation translation{
      .to = {"byb", "zed"}, .ids = {{parse_hex32(old_id).value(), parse_hex32(new_id).value()}}};
  const Address account{std::string(20, 'x')};
  EXPECT_EQ(translation.text(to_string(account, "injvaloper")), to_string(account, "bybvaloper"));
  EXPECT_EQ(translation.text(absl::AsciiStrToUpper(to_string(account))),
            absl::AsciiStrToUpper(to_string(account, "byb")));
  EXPECT_EQ(translation.text("inj1nobody"), "inj1nobody");
  EXPECT_EQ(translation.text("0x" + old_id), "0x" + new_id);
  EXPECT_EQ(translation.text(std::string(64, 'A')), std::string(64, 'B'));
  EXPECT_EQ(translation.denom("zed"), "inj");
  EXPECT_EQ(translation.denom("factory/" + to_string(account) + "/inj"),
            "factory/" + to_string(account, "byb") + "/inj");

  JsonDocument document;
  const auto coins = [](const std::string& first, const std::string& second) {
    return R"([{"denom":")" + first + R"(","amount":1},{"denom":")" + second + R"(","amount":1}])";
  };
  EXPECT_EQ(translation.json(document.parse(coins("inj", "usdt"))), coins("usdt", "zed"));
  EXPECT_EQ(translation.json(document.parse(coins("usdt", "inj"))), coins("zed", "usdt"));
  EXPECT_EQ(translation.json(document.parse(R"({"ticker":"inj"})")), R"({"ticker":"inj"})");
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
       {"/cosmos.authz.v1beta1.MsgExecCompat", "/injective.oracle.v1beta1.MsgRelayCoinbaseMessages",
        "/cosmwasm.wasm.v1.MsgExecuteContract", "/cosmos.bank.v1beta1.MsgMultiSend",
        "/injective.oracle.v1beta1.MsgUpdateParams"}) {
    EXPECT_THAT([&] { read(header + block_with(type, "")); },
                testing::ThrowsMessage<Unsupported>(HasSubstr(type)));
  }
}

TEST(Reader, PassesOverWhatTheNodeDoesNotImport) {
  const std::string oracle = R"({"dexspec_trace":1,"genesis":{"oracle":{)";
  EXPECT_TRUE(
      read(oracle + R"("historical_price_records":[{"oracle":"Band"}]}}})").header.genesis ==
      read(oracle + "}}}").header.genesis);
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

TEST(RuleSets, EveryMixKeepsItsReleaseAndItsSwitches) {
  for (const NamedRuleSet& named : rule_sets) {
    EXPECT_EQ(format_rules(named.switches), named.name);
    RuleSet mix = named.switches;
    for (const Switch& each : switches()) {
      mix.*each.member = !(mix.*each.member);
      EXPECT_TRUE(parse_rules(format_rules(mix)) == mix) << format_rules(mix);
    }
  }
}

}  // namespace
}  // namespace dexspec::trace
