// `dexspec prove`: runs the Z3 proofs, and replays the counterexamples to the false claims.
#include <algorithm>
#include <ctime>
#include <filesystem>
#include <set>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "engine/engine.h"
#include "proofs/catalogue.h"
#include "proofs/refutations.h"
#include "ref/model.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "trace/writer.h"

namespace dexspec::cli {
namespace {

using support::JsonObject;

constexpr std::uint64_t greatest_depth = 64;
constexpr std::size_t name_column = 42;
const std::string refutations_area = "refutations";

/// The processor time since it was made.
class Stopwatch {
 public:
  [[nodiscard]] std::string seconds() const {
    const auto thousandths = (std::clock() - start_) / (CLOCKS_PER_SEC / 1000);
    return std::to_string(thousandths / 1000) + '.' +
           std::to_string(1000 + thousandths % 1000).substr(1);
  }

 private:
  std::clock_t start_ = std::clock();
};

/// The proofs and areas that the user named. No name means all.
class Selection {
 public:
  explicit Selection(const Arguments& arguments) {
    std::vector<std::string> known{refutations_area};
    for (const proofs::Area& area : proofs::all_areas()) {
      known.push_back(area.name);
      for (const proofs::Proof& proof : area.proofs) known.push_back(proof.name);
    }
    for (const auto& refutation : proofs::all_refutations()) known.push_back(refutation.name);
    for (const std::string& name : arguments.list("NAME")) {
      if (std::find(known.begin(), known.end(), name) == known.end()) {
        const std::vector<std::string_view> choices{known.begin(), known.end()};
        throw UsageError{"no proof or area is named " + support::quote(name) +
                         support::suggestion(name, choices)};
      }
      names_.insert(name);
    }
  }

  [[nodiscard]] bool has(const std::string& area, const std::string& name) const {
    return names_.empty() || names_.contains(area) || names_.contains(name);
  }

 private:
  std::set<std::string> names_;
};

std::optional<std::filesystem::path> folder_for(const Arguments& arguments,
                                                const std::string& option) {
  if (!arguments.has(option)) return std::nullopt;
  const std::filesystem::path folder = arguments.text(option);
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw support::OutputError{folder.string() + ": " + error.message()};
  return folder;
}

class Prover {
 public:
  explicit Prover(const Arguments& arguments)
      : as_json_{arguments.has("--json")}, only_list_{arguments.has("--list")} {
    settings_.depth = static_cast<int>(arguments.number("--depth", 1, greatest_depth).value());
    settings_.resource_limit = static_cast<unsigned>(
        arguments.number("--resource-limit", 1, std::numeric_limits<std::int32_t>::max()).value());
    traces_ = folder_for(arguments, "--traces");
    if (const auto folder = folder_for(arguments, "--smt2")) {
      settings_.export_query = [folder](const std::string& name, const std::string& text) {
        support::write_file(*folder / name, text);
      };
    }
  }

  void prove(const std::string& area, const proofs::Proof& proof) {
    JsonObject json;
    json.text("name", proof.name).text("area", area).text("claim", proof.claim);
    if (only_list_) return list(proofs_, json, area, proof.name, proof.claim);
    progress_.show(proof.name);
    const Stopwatch stopwatch;
    const proofs::Outcome outcome = check(proof, settings_);
    json.text("bounds", outcome.bounds)
        .text("result", to_string(outcome.result))
        .text("control", to_string(outcome.control))
        .text("control_claim", outcome.control_claim)
        .number("work", outcome.work)
        .raw("seconds", stopwatch.seconds());
    std::string details = "  bounds: " + outcome.bounds +
                          "\n  result: " + std::string{to_string(outcome.result)} +
                          "\n  control (" + outcome.control_claim +
                          "): " + std::string{to_string(outcome.control)} + '\n';
    if (!outcome.counterexample.empty()) {
      json.text("counterexample", outcome.counterexample);
      details += "  counterexample: " + outcome.counterexample + '\n';
    }
    proofs_.push_back(json.str());
    show(outcome.holds() ? "proved " : "", proof.name, proof.claim, outcome.holds() ? "" : details);
    proved_ += outcome.holds() ? 1 : 0;
  }

  void refute(const proofs::Refutation& refutation) {
    JsonObject json;
    json.text("name", refutation.name)
        .text("claim", refutation.claim)
        .text("holds_instead", refutation.holds_instead);
    if (only_list_) {
      return list(refutations_, json, refutations_area, refutation.name, refutation.claim);
    }
    const Stopwatch stopwatch;
    const auto counterexample = refutation.search(refutation, settings_);
    const std::string misses = counterexample
                                   ? replay(refutation.name, counterexample->script, json)
                                   : "  no counterexample was found\n";
    if (counterexample) json.text("counterexample", counterexample->inputs);
    json.text("result", counterexample ? "refuted" : "unknown")
        .boolean("replays", misses.empty())
        .raw("seconds", stopwatch.seconds());
    refutations_.push_back(json.str());
    show(misses.empty() ? "refuted" : "", refutation.name, refutation.claim,
         misses.empty() ? "  counterexample: " + counterexample->inputs + '\n' : misses);
    refuted_ += misses.empty() ? 1 : 0;
  }

  [[nodiscard]] Exit finish() const {
    const std::size_t failed =
        only_list_ ? 0 : proofs_.size() + refutations_.size() - proved_ - refuted_;
    if (as_json_) {
      print(JsonObject{}
                .raw("proofs", support::json_array(proofs_))
                .raw("refutations", support::json_array(refutations_))
                .str() +
            '\n');
    } else if (!only_list_) {
      print(std::to_string(proved_) + " proved, " + std::to_string(refuted_) +
            " refuted as expected, " + std::to_string(failed) + " failed, in " +
            stopwatch_.seconds() + " s\n");
    }
    return failed == 0 ? Exit::holds : Exit::fails;
  }

 private:
  /// Returns a line for each way in which the model or the engine ends otherwise than predicted.
  std::string replay(const std::string& name, const proofs::Script& script,
                     JsonObject& json) const {
    ref::Model model;
    engine::Engine engine;
    const auto on_model = script.replay(model);
    std::string misses;
    for (const std::string& miss : on_model.misses) misses += "  on the model, " + miss + '\n';
    for (const std::string& miss : script.replay(engine).misses) {
      misses += "  on the engine, " + miss + '\n';
    }
    if (traces_) {
      const std::string path = *traces_ / (name + ".jsonl");
      trace::write_trace(path, on_model.trace);
      json.text("trace", path);
    }
    return misses;
  }

  void list(std::vector<std::string>& entries, const JsonObject& json, const std::string& area,
            const std::string& name, const std::string& claim) const {
    entries.push_back(json.str());
    if (!as_json_) print(padded(area, 14) + padded(name, name_column) + claim + '\n');
  }

  /// An empty `success` is a failure.
  void show(const std::string& success, const std::string& name, const std::string& claim,
            const std::string& details) const {
    if (as_json_) return;
    print((success.empty() ? paint(Colour::red, "FAILED ") : paint(Colour::green, success)) + ' ' +
          padded(name, name_column) + paint(Colour::faint, claim) + '\n' + details);
  }

  static std::string padded(std::string text, std::size_t width) {
    text.resize(std::max(width, text.size() + 1), ' ');
    return text;
  }

  bool as_json_;
  bool only_list_;
  proofs::Settings settings_;
  std::optional<std::filesystem::path> traces_;
  std::vector<std::string> proofs_;
  std::vector<std::string> refutations_;
  std::size_t proved_ = 0;
  std::size_t refuted_ = 0;
  Stopwatch stopwatch_;
  Progress progress_;
};

Exit prove(const Arguments& arguments) {
  const Selection selection{arguments};
  Prover prover{arguments};
  for (const proofs::Area& area : proofs::all_areas()) {
    for (const proofs::Proof& proof : area.proofs) {
      if (selection.has(area.name, proof.name)) prover.prove(area.name, proof);
    }
  }
  for (const proofs::Refutation& refutation : proofs::all_refutations()) {
    if (selection.has(refutations_area, refutation.name)) prover.refute(refutation);
  }
  return prover.finish();
}

}  // namespace

Command prove_command() {
  const proofs::Settings defaults;
  return {
      .name = "prove",
      .summary = "Run the Z3 proofs.",
      .details =
          "Proves claims about the model's own formulas and the engine's own arithmetic. A "
          "proof holds only if its assumptions can be met and Z3 refutes its control, a "
          "slightly wrong claim. A unit is 10^-18.\n\n"
          "A refutation is a natural claim that is false of the real node. Its "
          "counterexample is replayed on the model and the engine.",
      .operands = {{.name = "NAME",
                    .help =
                        "A proof, a refutation or an area, as --list shows them; all by default.",
                    .required = false,
                    .repeated = true}},
      .options = {{.name = "--depth",
                   .value = "N",
                   .help = "The number of steps in a bounded check.",
                   .preset = std::to_string(defaults.depth)},
                  {.name = "--resource-limit",
                   .value = "N",
                   .help = "The work that Z3 may spend on one query.",
                   .preset = std::to_string(defaults.resource_limit)},
                  {.name = "--smt2",
                   .value = "DIR",
                   .help = "Write each query there as SMT-LIB 2."},
                  {.name = "--traces",
                   .value = "DIR",
                   .help = "Write each refutation's counterexample there."},
                  {.name = "--list", .help = "List the claims, and prove nothing."},
                  json_option()},
      .examples = {{"dexspec prove", "Run every proof."},
                   {"dexspec prove margin-runs --depth 8", "Check margins over longer runs."},
                   {"dexspec prove refutations --traces found", "Save the counterexamples."}},
      .run = prove};
}

}  // namespace dexspec::cli
