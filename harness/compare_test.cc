// The comparison, without any implementation.
#include "harness/compare.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "harness/source.h"
#include "support/json/text.h"
#include "trace/find.h"
#include "trace/records.h"

namespace dexspec::harness {
namespace {

using support::InputError;
using support::Json;
using support::JsonDocument;
using support::quote;
using testing::HasSubstr;

std::vector<std::string> suite() {
  return trace::find_traces(std::vector<std::string>{"conformance"});
}

/// As `run` compares an `expect`.
std::optional<Difference> compare_expect(Json expect, const Block& block, const BlockResult& actual,
                                         bool only_given = false) {
  return compare(block, read_expectation(expect, block, only_given), actual,
                 {.only_given = only_given})
      .difference;
}

TEST(Compare, FindsEveryRecordingEqualToItsRecordsAsText) {
  for (const std::string& path : suite()) {
    if (path.find("/random/") != std::string::npos) continue;
    trace::Reader reader{path};
    const DialectScope scope{reader.dialect()};
    for (std::optional<Block> block = Block{.height = 1}; block; block = reader.next()) {
      const BlockResult result = *reader.expected_result();
      ASSERT_FALSE(compare(*block, result, reader.expect()->dump()).difference) << path;
      ASSERT_FALSE(compare_expect(*reader.expect(), *block, result, true)) << path;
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
      if (key == "log" || trace::is_free_text(key)) continue;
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
    trace::Reader reader{path};
    const DialectScope scope{reader.dialect()};
    while (const auto block = reader.next()) {
      const BlockResult result = *reader.expected_result();
      const auto check = [&](const std::string& label, const std::string& text) {
        const Json expect = document.parse(text);
        try {
          EXPECT_TRUE(compare_expect(expect, *block, result)) << label << " in " << path;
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
  return compare_expect(document.parse(R"({"state":{"community_pool/a/b":)" + expected + "}}"), {},
                        {.state = state});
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
  EXPECT_FALSE(compare({}, result("a", "x"), result("b", "x")).difference);
  EXPECT_EQ(compare({}, result("a", "x"), result("a", "y")).difference->field, "end_events[0].cid");
}

TEST(Compare, TellsAnUnsetNumberFromZeroInAnEvent) {
  const auto result = [](const Decimal& amount) {
    return BlockResult{.end_events = {EventSettledMarketBalance{.amount = amount}}};
  };
  EXPECT_EQ(compare({}, result(0), result(Decimal::unset())).difference->actual, "\"0\"");
  EXPECT_EQ(compare({}, result(Decimal::unset()), result(0)).difference->expected, "\"0\"");
}

TEST(Compare, PassesOverWhatIsLeftOutOnlyWhenAsked) {
  const BlockResult actual{.txs = {{.code = 6, .codespace = "exchange"}}, .end_events = {Event{}}};
  JsonDocument document;
  const auto check = [&](std::string_view text, bool only_given) {
    const auto difference = compare_expect(document.parse(text), {}, actual, only_given);
    return difference ? difference->field : "same";
  };
  EXPECT_EQ(check(R"({"txs":[{"code":6}]})", true), "same");
  EXPECT_EQ(check(R"({"txs":[{"code":7}]})", true), "txs[0].code");
  EXPECT_EQ(check(R"({"txs":[{"code":6}]})", false), "txs[0].codespace");
  EXPECT_EQ(check(R"({"txs":[{"code":6,"codespace":"exchange"}]})", false), "end_events[0]");
  EXPECT_EQ(check(R"({"halt":true})", true), "halt");
}

TEST(Compare, NamesACauseWithoutItsParticulars) {
  EXPECT_EQ(cause_of({.field = R"(state["balances/0x01/factory/a"].total_balance)"}),
            "mismatch in state.balances.total_balance");
  EXPECT_EQ(cause_of({.field = "txs[12].code", .expected = "6", .actual = "0"}),
            "mismatch in txs.code, 0 for 6");
}

}  // namespace
}  // namespace dexspec::harness
