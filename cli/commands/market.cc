// `dexspec market`: trade history, candles, depth and statistics.
#include <absl/strings/ascii.h>

#include <algorithm>
#include <charconv>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/html/pages.h"
#include "cli/reports/market/views.h"
#include "cli/reports/report_file.h"
#include "cli/terminal.h"
#include "support/json/text.h"

namespace dexspec::cli {
namespace {

/// The beginning of the ids of the account's subaccounts.
std::string parse_account(const std::string& text, const std::string& prefix) {
  if (const auto address = parse_address(text, prefix); address && address->bytes.size() == 20) {
    return "0x" + to_hex({reinterpret_cast<const std::uint8_t*>(address->bytes.data()), 20});
  }
  if (const auto subaccount = parse_hex32(text)) return to_string(SubaccountId{*subaccount});
  if (text.starts_with("0x") && parse_hex32(text + std::string(24, '0')))
    return absl::AsciiStrToLower(text);
  throw UsageError{"--account takes an address (" + prefix +
                   "1... or 0x...) or a subaccount id, not " + support::quote(text)};
}

std::chrono::seconds parse_interval(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::int64_t>, 6> units{
      {{"", 1}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86400}, {"w", 604800}}};
  constexpr std::int64_t longest = std::int64_t{100} * 365 * 86400;
  std::int64_t count = 0;
  const std::string_view unit = std::from_chars(text.data(), text.data() + text.size(), count).ptr;
  for (const auto& [name, seconds] : units) {
    if (unit == name && count > 0 && count <= longest / seconds) {
      return std::chrono::seconds{count * seconds};
    }
  }
  throw UsageError{"--interval takes a time such as 30s, 5m, 1h or 1d, not " +
                   support::quote(text)};
}

void keep_only(std::vector<MarketActivity>& markets, const std::string& choice) {
  const auto is_other = [wanted = absl::AsciiStrToLower(choice)](const MarketActivity& market) {
    return absl::AsciiStrToLower(market.ticker) != wanted &&
           !(wanted.starts_with("0x") && to_string(market.id).starts_with(wanted));
  };
  if (std::ranges::all_of(markets, is_other)) {
    std::vector<std::string> known;
    for (const MarketActivity& market : markets) known.push_back(support::quote(market.ticker));
    throw UsageError{"the trace has no market " + support::quote(choice) +
                     (known.empty() ? "" : "; it has " + support::joined(known))};
  }
  std::erase_if(markets, is_other);
}

std::string format_of(const Arguments& arguments) {
  if (arguments.has("--json") && arguments.has("--csv")) {
    throw UsageError{"choose one of --json and --csv"};
  }
  return arguments.has("--json") ? "json" : arguments.has("--csv") ? "csv" : "table";
}

/// An account has only trades, and CSV has room for one table.
std::vector<View> chosen_views(const Arguments& arguments) {
  const bool only_trades = arguments.has("--account") || arguments.has("--csv");
  const std::string name = arguments.text("--show", only_trades ? "trades" : "");
  if (arguments.has("--account") && name != "trades") {
    throw UsageError{"--account applies to trades, not to " + name};
  }
  std::vector<View> chosen{views.begin(), views.end()};
  std::erase_if(chosen, [&](const View& view) { return !name.empty() && view.name != name; });
  return chosen;
}

std::string as_text(const std::vector<View>& chosen, MarketList markets,
                    const ViewOptions& options) {
  std::string text;
  for (const View& view : chosen) {
    Table table = view.table(markets, options);
    if (!text.empty()) text += '\n';
    text += paint(Colour::bold, view.title);
    if (view.name == "candles") text += " of " + std::to_string(options.interval.count()) + " s";
    if (table.rows.empty()) {
      text += ": none\n";
    } else if (view.name == "stats") {
      text += '\n' + to_text(transposed(table));
    } else {
      drop_column(table, "market_id");  // The statistics have it, and a terminal is narrow.
      drop_column(table, "order_hash");
      text += '\n' + to_text(table);
    }
  }
  return text;
}

std::string as_json(const std::vector<View>& chosen, MarketList markets,
                    const ViewOptions& options) {
  support::JsonObject object;
  object.number("interval_seconds", options.interval.count());
  for (const View& view : chosen) object.raw(view.name, to_json(view.table(markets, options)));
  return object.str() + '\n';
}

Exit market(const Arguments& arguments) {
  const std::string format = format_of(arguments);
  const std::vector<View> chosen = chosen_views(arguments);
  ViewOptions options{.levels = *arguments.number("--levels", 1)};
  if (arguments.has("--interval")) options.interval = parse_interval(arguments.text("--interval"));
  const auto last_height = arguments.number("--height", 1, INT64_MAX);
  const std::string path = only_trace(arguments, "market").path;
  ReportFile html{arguments, "--html", {&path, 1}};

  harness::FileSource source = chosen_input(arguments, path);
  auto markets = replay_markets(source, last_height);
  if (arguments.has("--account")) {
    options.account = parse_account(arguments.text("--account"), source.dialect().chain.prefix);
  }
  if (arguments.has("--market")) keep_only(markets, arguments.text("--market"));
  if (!arguments.has("--interval")) options.interval = fitting_interval(markets);

  if (html) html.write(market_page(source.file()->name(), markets, options));
  print(format == "csv"    ? to_csv(chosen.front().table(markets, options))
        : format == "json" ? as_json(chosen, markets, options)
                           : as_text(chosen, markets, options));
  return Exit::holds;
}

}  // namespace

Command market_command() {
  return {
      .name = "market",
      .summary = "Show a trace's trades, candles, depth and market statistics.",
      .details =
          "Replays the trace on the reference model. Amounts are exact and in human units. The "
          "trade history has a row for each side of a trade; candles and volumes count a trade "
          "once.",
      .operands = {trace_operand()},
      .options =
          {{.name = "--show",
            .value = "VIEW",
            .help = "One view instead of all four.",
            .choices = {"stats", "candles", "depth", "trades"}},
           {"--market", "MARKET", "Only this market: its ticker, or the start of its id."},
           {"--account", "ACCOUNT", "Only the trades of this address or subaccount."},
           {"--interval", "TIME",
            "The length of a candle, such as 30s, 5m or 1d; by default up to 100 candles."},
           {.name = "--levels", .value = "N", .help = "Price levels a side.", .preset = "20"},
           {"--height", "N", "Stop after this block."},
           {"--csv", "", "Write one view as CSV; the trades, unless --show picks another."},
           json_option(),
           html_option(),
           rules_option(),
           chain_option()},
      .examples =
          {{"dexspec market trace.jsonl --html market.html", "Everything, with charts."},
           {"dexspec market trace.jsonl --market INJ/USDT --show candles --interval 1m --csv",
            "One market's candles, for a spreadsheet."}},
      .run = market,
  };
}

}  // namespace dexspec::cli
