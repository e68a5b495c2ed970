// A campaign's results on disk. The one thing that is appended to is the journal, a line for each
// finished seed; everything else is replaced whole. So a kill at any moment costs only the seeds
// that were running.
#pragma once

#include <filesystem>
#include <functional>

#include "fuzz/campaign/plan.h"
#include "fuzz/campaign/tally.h"
#include "harness/contest.h"
#include "support/files/descriptor.h"
#include "trace/reader.h"

namespace dexspec::fuzz {

/// Throws `InputError` if `folder` holds no campaign.
Plan read_plan(const std::filesystem::path& folder);

/// Passes each whole line of the journal to `use`, and returns their size in bytes. A last line
/// that was cut short is left out; any other damage throws `InputError`.
std::uintmax_t read_journal(const std::filesystem::path& folder,
                            const std::function<void(Outcome)>& use);

/// Where the shrunk trace of this seed goes.
std::filesystem::path finding_path(const std::filesystem::path& folder, std::uint64_t seed);

/// The opponent of `plan`, with its file of accepted differences in the folder at `base`.
harness::Opponent opponent_of(const Plan& plan, const std::filesystem::path& base);

/// A folder that this process alone writes to. Failures to write throw `OutputError`.
class Folder {
 public:
  /// Creates it, or opens it to resume. Throws `InputError` if it is in use, or holds other files
  /// or a campaign with other settings.
  Folder(std::filesystem::path path, Plan plan);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// How many seeds of the plan have no result yet.
  [[nodiscard]] std::uint64_t missing() const;

  void record(Outcome outcome);
  /// Saves a trace, and beside it a note with the command that reproduces its failure.
  void save_finding(std::uint64_t seed, const trace::Trace& trace, const std::string& note) const;
  /// Moves all results into a new subfolder, which it returns, so that every seed is missing again.
  std::filesystem::path start_over();
  /// Takes in another folder's results and saved findings.
  void absorb(const std::filesystem::path& other);

 private:
  void claim();
  void open_journal();

  std::filesystem::path path_;
  Plan plan_;
  Tally tally_;
  support::Descriptor lock_;
  support::Descriptor journal_;
};

/// The plan that covers all of these folders. Throws `InputError` if their settings differ.
Plan merged_plan(const std::vector<std::string>& folders);

}  // namespace dexspec::fuzz
