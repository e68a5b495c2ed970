#include "fuzz/campaign/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "support/text/words.h"
#include "trace/writer.h"

namespace dexspec::fuzz {
namespace {

namespace files = std::filesystem;
using support::InputError;

constexpr std::string_view plan_name = "campaign.json";
constexpr std::string_view journal_name = "journal.jsonl";
constexpr std::string_view accept_name = "accepted.txt";

void check(bool succeeded, const files::path& path) {
  if (succeeded) return;
  throw support::OutputError{path.string() + ": cannot be written: " + std::strerror(errno)};
}

void make_folder(const files::path& path) {
  std::error_code error;
  files::create_directories(path, error);
  if (error) throw support::OutputError{path.string() + ": cannot be created: " + error.message()};
}

/// Hidden files do not count: a kill can leave one, and so can a file manager.
bool holds_files(const files::path& folder) {
  return std::any_of(files::directory_iterator{folder}, {},
                     [](const files::directory_entry& entry) {
                       const std::string name = entry.path().filename();
                       return !name.starts_with('.') && name != "lost+found";
                     });
}

void copy_whole(const files::path& source, const files::path& target) {
  std::ifstream input{source, std::ios::binary};
  std::ostringstream content;
  if (!(content << input.rdbuf())) throw InputError{"cannot be read"}.at(source.string());
  support::write_file(target, content.str());
}

files::path note_path(files::path trace) { return trace.replace_extension(".txt"); }

}  // namespace

Plan read_plan(const files::path& folder) {
  if (!files::exists(folder / plan_name)) {
    throw InputError{"is not a campaign folder: it has no campaign.json"}.at(folder.string());
  }
  support::JsonFile file{folder / plan_name};
  try {
    const std::optional<support::Json> json = file.next();
    if (!json) throw InputError{"is empty"};
    return decode_plan(*json);
  } catch (InputError& error) {
    throw error.at(file.name());
  }
}

std::uintmax_t read_journal(const files::path& folder, const std::function<void(Outcome)>& use) {
  const files::path path = folder / journal_name;
  if (!files::exists(path)) return 0;
  std::ifstream input{path, std::ios::binary};
  support::JsonDocument document;
  std::uintmax_t size = 0;
  std::string line;
  for (std::size_t number = 1; std::getline(input, line) && !input.eof(); ++number) {
    size += line.size() + 1;
    if (line.find_first_not_of(" \r") == std::string::npos) continue;
    try {
      use(decode_outcome(document.parse(line)));
    } catch (InputError& error) {
      throw error.at(path.string(), number);
    }
  }
  if (!input.eof()) throw InputError{"cannot be read"}.at(path.string());
  return size;
}

files::path finding_path(const files::path& folder, std::uint64_t seed) {
  return folder / "findings" / ("seed-" + std::to_string(seed) + ".jsonl");
}

harness::Opponent opponent_of(const Plan& plan, const files::path& base) {
  harness::Opponent opponent{.name = plan.against,
                             .strict = plan.strict,
                             .scope = {harness::parse_parts(plan.compare),
                                       harness::parse_acceptances(plan.accept, base / plan_name)}};
  if (plan.compare != "all")
    opponent.scope_options += " --compare " + support::shell_word(plan.compare);
  if (!plan.accept.empty())
    opponent.scope_options += " --accept " + support::shell_word(base / accept_name);
  return opponent;
}

Folder::Folder(files::path path, Plan plan) : path_{std::move(path)}, plan_{std::move(plan)} {
  claim();
  open_journal();
  if (!plan_.accept.empty()) support::write_file(path_ / accept_name, plan_.accept);
}

void Folder::open_journal() {
  tally_ = {};
  const std::uintmax_t size =
      read_journal(path_, [&](const Outcome& outcome) { tally_.add(outcome); });
  support::write_file(path_ / plan_name, to_json(plan_) + '\n');
  const files::path journal = path_ / journal_name;
  journal_ =
      support::Descriptor{::open(journal.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)};
  check(journal_.number() >= 0 && ::ftruncate(journal_.number(), static_cast<off_t>(size)) == 0,
        journal);
}

void Folder::claim() {
  make_folder(path_);
  lock_ = support::Descriptor{::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
  check(lock_.number() >= 0, path_);
  // Not every network file system can lock a folder; only a lock that someone holds is an error.
  if (::flock(lock_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError{"another campaign is running in this folder"}.at(path_.string());
  }
  if (!holds_files(path_)) return;
  if (const std::string conflict = read_plan(path_).conflict_with(plan_); !conflict.empty()) {
    throw InputError{"holds a campaign with " + conflict + "; choose another folder"}.at(
        path_.string());
  }
}

std::uint64_t Folder::missing() const {
  const auto done = std::count_if(tally_.seeds.begin(), tally_.seeds.end(), [&](const auto& seed) {
    return plan_.seeds.contains(seed.first);
  });
  return plan_.seeds.count() - static_cast<std::uint64_t>(done);
}

void Folder::record(Outcome outcome) {
  std::erase_if(outcome.rules,
                [&](const std::string& rule) { return tally_.rules.contains(rule); });
  if (tally_.seeds.contains(outcome.seed) && outcome.rules.empty()) return;
  const std::string line = to_json(outcome) + '\n';
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t written = ::write(journal_.number(), rest.data(), rest.size());
    check(written >= 0 || errno == EINTR, path_ / journal_name);
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
  tally_.add(outcome);
}

void Folder::save_finding(std::uint64_t seed, const trace::Trace& trace,
                          const std::string& note) const {
  const files::path path = finding_path(path_, seed);
  make_folder(path.parent_path());
  // The trace comes last: that it exists means that the finding is saved.
  support::write_file(note_path(path), note);
  trace::write_trace(path, trace);
}

files::path Folder::start_over() {
  files::path aside;
  for (int number = 1; aside.empty() || files::exists(aside); ++number) {
    aside = path_ / ("superseded-" + std::to_string(number));
  }
  make_folder(aside);
  copy_whole(path_ / plan_name, aside / plan_name);
  // The journal goes last, so that after a kill on the way the folder is found stale again.
  for (const std::string_view name :
       {std::string_view{"report.json"}, {"findings"}, journal_name}) {
    if (files::exists(path_ / name)) files::rename(path_ / name, aside / name);
  }
  open_journal();
  return aside;
}

void Folder::absorb(const files::path& other) {
  if (files::equivalent(other, path_)) return;
  read_journal(other, [&](Outcome outcome) {
    const files::path source = finding_path(other, outcome.seed);
    const files::path target = finding_path(path_, outcome.seed);
    if (outcome.verdict.failure && files::exists(source) && !files::exists(target)) {
      make_folder(target.parent_path());
      if (files::exists(note_path(source))) copy_whole(note_path(source), note_path(target));
      copy_whole(source, target);
    }
    record(std::move(outcome));
  });
}

Plan merged_plan(const std::vector<std::string>& folders) {
  Plan merged = read_plan(folders.at(0));
  for (const std::string& folder : folders) {
    const Plan plan = read_plan(folder);
    if (const std::string conflict = plan.conflict_with(merged); !conflict.empty()) {
      throw InputError{"was run with " + conflict + " as " + folders[0] + " was"}.at(folder);
    }
    merged.seeds = {std::min(merged.seeds.first, plan.seeds.first),
                    std::max(merged.seeds.last, plan.seeds.last)};
  }
  return merged;
}

}  // namespace dexspec::fuzz
