// `dexspec campaign`: generates, compares, checks, shrinks and saves findings; or merges such runs.
#include <unistd.h>

#include <cstring>
#include <thread>

#include "cli/adapter_options.h"
#include "cli/commands/commands.h"
#include "cli/generation_options.h"
#include "cli/options.h"
#include "cli/scope_options.h"
#include "cli/terminal.h"
#include "fuzz/campaign/report.h"
#include "fuzz/campaign/runner.h"
#include "support/files/output_file.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

namespace files = std::filesystem;
using Clock = std::chrono::steady_clock;

/// Shows the count and the rate: in place on a terminal, and twice a minute in a log.
class Meter {
 public:
  explicit Meter(const fuzz::Folder& folder) : folder_{folder} {}

  void count(const fuzz::Outcome& outcome) {
    ++done_;
    messages_ += outcome.verdict.work.messages;
    if (const auto& failure = outcome.verdict.failure;
        failure && folder_.tally().findings.at(failure->cause).seeds.size() == 1) {
      complain("seed " + std::to_string(outcome.seed) + ": " + failure->cause);
    }
    if (progress_.due() || is_log_due()) show(status());
  }

  void show(const std::string& text) {
    if (progress_.due()) progress_.show(text);
    if (!is_log_due()) return;
    logged_ = Clock::now();
    complain(text);
  }

  [[nodiscard]] std::string status() const {
    const auto elapsed =
        std::chrono::ceil<std::chrono::milliseconds>(Clock::now() - start_).count();
    const std::uint64_t rate = messages_ * 1000 / std::max<std::uint64_t>(elapsed, 1);
    return std::to_string(done_) + " of " + counted(done_ + folder_.missing(), "seed") + ", " +
           counted(messages_, "message") + ", " + std::to_string(rate) + " a second, " +
           counted(folder_.tally().findings.size(), "finding");
  }

 private:
  [[nodiscard]] bool is_log_due() const {
    return ::isatty(STDERR_FILENO) == 0 && Clock::now() - logged_ >= std::chrono::seconds{30};
  }

  const fuzz::Folder& folder_;
  std::uint64_t done_ = 0;
  std::uint64_t messages_ = 0;
  Progress progress_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point logged_ = start_;
};

fuzz::Plan chosen_plan(const Arguments& arguments) {
  for (const std::string name : {"--against", "--seeds"}) {
    if (arguments.text(name).empty()) throw UsageError{name + " is required"};
  }
  if (!arguments.list("FOLDER").empty()) {
    throw UsageError{"folders go with --merge; a campaign's own is --out"};
  }
  const harness::Scope scope = chosen_scope(arguments);
  const properties::Recipe recipe = chosen_recipe(arguments);
  return {.against = arguments.text("--against"),
          .strict = arguments.has("--strict"),
          .generator = arguments.text("--generator"),
          .blocks = recipe.blocks,
          .focus = recipe.focus,
          .rules = trace::format_rules(recipe.rules),
          .seeds = fuzz::parse_seeds(arguments.text("--seeds"), arguments.text("--shard")),
          .messages = recipe.messages,
          .compare = scope.parts == harness::Parts{}
                         ? "all"
                         : support::joined(support::split_list(arguments.text("--compare")), ","),
          .accept = to_text(scope.acceptances),
          .chain = recipe.chain};
}

fuzz::Budget chosen_budget(const Arguments& arguments) {
  return {
      .jobs = chosen_jobs(arguments).value_or(std::max(std::thread::hardware_concurrency(), 1U)),
      .time = chosen_time(arguments, "--time"),
      .time_to_shrink = chosen_time(arguments, "--shrink-time"),
      .patience = patience_of(arguments)};
}

files::path chosen_folder(const Arguments& arguments) {
  if (arguments.has("--out")) return arguments.text("--out");
  std::string path = files::temp_directory_path() / "dexspec-campaign-XXXXXX";
  if (::mkdtemp(path.data()) == nullptr) {
    throw support::OutputError{path + ": cannot be created: " + std::strerror(errno)};
  }
  // Said now, since a campaign that is interrupted says nothing more.
  complain("results go to " + path + ", which is removed if the campaign ends without a finding");
  return path;
}

/// `complete` is false if seeds are missing that nobody chose to leave out.
Exit conclude(const Arguments& arguments, const fuzz::Folder& folder, bool complete) {
  support::write_file(folder.path() / "report.json", report_json(folder, {}));
  print(arguments.has("--json") ? report_json(folder, folder.path())
                                : printable(report_text(folder)));
  const fuzz::Tally& tally = folder.tally();
  if (!arguments.has("--out") && tally.findings.empty()) files::remove_all(folder.path());
  const bool skips_fail = !tally.skipped.empty() && !arguments.has("--allow-skips");
  return tally.findings.empty() && tally.has_evidence && complete && !skips_fail ? Exit::holds
                                                                                 : Exit::fails;
}

Exit merge(const Arguments& arguments) {
  std::vector<std::string> sources = arguments.list("FOLDER");
  if (sources.empty()) throw UsageError{"--merge needs the folders to merge"};
  for (const std::string name :
       {"--against", "--seeds", "--shard", "--messages", "--compare", "--accept", "--chain"}) {
    if (!arguments.repeated({name}).empty())
      throw UsageError{"--merge runs nothing, so it takes no " + name};
  }
  const fuzz::Plan plan = fuzz::merged_plan(sources);
  fuzz::Folder folder{chosen_folder(arguments), plan};
  for (const std::string& source : sources) folder.absorb(source);
  return conclude(arguments, folder, folder.missing() == 0);
}

Exit campaign(const Arguments& arguments) {
  if (arguments.has("--merge")) return merge(arguments);
  const fuzz::Plan plan = chosen_plan(arguments);
  const fuzz::Budget budget = chosen_budget(arguments);
  fuzz::Folder folder{chosen_folder(arguments), plan};
  if (const std::size_t done = folder.tally().seeds.size(); done > 0) {
    complain("resuming after " + counted(done, "seed") + ", some of which are tried again first");
  }
  {
    Meter meter{folder};
    run_campaign(folder, budget,
                 {.on_stale =
                      [&](std::uint64_t seed, const files::path& aside) {
                        complain("seed " + std::to_string(seed) +
                                 " no longer ends as recorded, so every seed runs again; the old "
                                 "results are in " +
                                 aside.string());
                      },
                  .on_seed = [&](const fuzz::Outcome& outcome) { meter.count(outcome); },
                  .on_shrinking =
                      [&](const harness::Shrunk& best) {
                        meter.show("shrinking " + best.failure.cause + ": " +
                                   counted(harness::count_messages(best.trace), "message"));
                      }});
    complain(meter.status());
  }
  return conclude(arguments, folder, true);
}

std::vector<Option> campaign_options() {
  return {
      {.name = "--against",
       .value = "CMD",
       .help =
           "engine, injectived[@VERSION], an adapter's command, or ref for the invariants alone."},
      {.name = "--seeds", .value = "A..B", .help = "The seeds to run, both ends included."},
      {.name = "--out",
       .value = "FOLDER",
       .help = "Keep the results here, and resume from what it holds.",
       .letter = "-o"},
      jobs_option("Seeds to run at once. By default, one for each core.", ""),
      {.name = "--time",
       .value = "TIME",
       .help = "Start no seed after this long, such as 90s, 30m or 8h."},
      {.name = "--shard",
       .value = "I/N",
       .help = "Run only every Nth seed. I counts from 0 or from 1."},
      {.name = "--merge",
       .help = "Add up the results in these folders instead of running anything."},
      {.name = "--generator",
       .value = "NAME",
       .help = "With both, every third seed is unconstrained.",
       .preset = "both",
       .choices = {"both", "guided", "unconstrained"}},
      blocks_option(),
      focus_option(),
      generated_messages_option(),
      compare_option(),
      accept_option(),
      rules_option(),
      chain_option(),
      strict_option(),
      {.name = "--shrink-time",
       .value = "TIME",
       .help = "The longest to shrink one finding for.",
       .preset = "10m"},
      timeout_option(),
      allow_skips_option(),
      json_option()};
}

}  // namespace

Command campaign_command() {
  return {
      .name = "campaign",
      .summary = "Test an implementation on generated traces, and shrink what fails.",
      .details =
          "Each seed gives a trace, which the model and the other implementation must agree on "
          "and which must keep the invariants. Findings are grouped by cause; one of each is "
          "shrunk and saved with the command that reproduces it. The report ends with the rules "
          "reached and the known faults met.\n\n"
          "A campaign that was stopped, however abruptly, resumes when it is given the same "
          "--out. It first tries some finished seeds again, and starts over if one ends otherwise. "
          "Without --out, a temporary folder is kept only if there is a finding.",
      .operands = {{.name = "FOLDER",
                    .help = "With --merge: the results of shards.",
                    .required = false,
                    .repeated = true}},
      .options = campaign_options(),
      .examples = {{"dexspec campaign --against injectived --seeds 1..500 --time 30m --out night",
                    "Compare the real node with the model for half an hour."},
                   {"dexspec campaign --merge shard-1 shard-2 --out all", "Add up two shards."}},
      .run = campaign};
}

}  // namespace dexspec::cli
