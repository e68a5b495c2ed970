#include "cli/generation_options.h"

#include <charconv>
#include <stdexcept>

#include "cli/options.h"
#include "cli/scope_options.h"
#include "fuzz/campaign/plan.h"

namespace dexspec::cli {

Option blocks_option() {
  return {.name = "--blocks",
          .value = "N",
          .help = "Blocks in a trace, unless the chain halts sooner.",
          .preset = "100"};
}

Option focus_option() {
  const auto areas = properties::focus_areas();
  return {.name = "--focus",
          .value = "AREA",
          .help = "Dwell on one area. Without it, each seed picks its own.",
          .choices = {areas.begin(), areas.end()}};
}

Option generated_messages_option() {
  return messages_option("Only these are generated, on a genesis with only what they need.");
}

Option strict_option() {
  return {.name = "--strict",
          .help = "Count a violation that a known fault explains as a failure too."};
}

properties::Recipe chosen_recipe(const Arguments& arguments) {
  properties::Recipe recipe{.blocks = arguments.number("--blocks", 0, fuzz::most_blocks).value(),
                            .focus = arguments.text("--focus"),
                            .rules = chosen_rules(arguments),
                            .messages = chosen_messages(arguments),
                            .chain = chosen_chain(arguments).value_or(ChainProfile{})};
  try {
    check_messages(recipe);
  } catch (const std::invalid_argument& error) {
    throw UsageError{std::string{"--messages: "} + error.what() + "; choose it with --rules"};
  }
  return recipe;
}

std::optional<std::chrono::seconds> chosen_time(const Arguments& arguments,
                                                const std::string& name) {
  if (!arguments.has(name)) return std::nullopt;
  static const std::map<std::string_view, std::int64_t> units{
      {"", 1}, {"s", 1}, {"m", 60}, {"h", 3600}, {"d", 86'400}};
  constexpr std::int64_t ten_years = std::int64_t{3650} * 86'400;
  const std::string text = arguments.text(name);
  std::uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  const auto unit = units.find(end);
  if (error != std::errc{} || unit == units.end() || count == 0) {
    throw UsageError{name + " takes a time such as 90s, 30m or 8h, not \"" + text + '"'};
  }
  return std::chrono::seconds{std::min(count * unit->second, ten_years)};
}

}  // namespace dexspec::cli
