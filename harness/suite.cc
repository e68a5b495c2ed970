#include "harness/suite.h"

#include <algorithm>
#include <filesystem>

#include "harness/installation.h"
#include "trace/find.h"
#include "trace/rule_sets.h"

namespace dexspec::harness {
namespace {

TraceFile trace_file(const std::string& path) {
  const auto folder = std::filesystem::absolute(path).lexically_normal().parent_path();
  return {.path = path, .name = path, .area = path == "-" ? "stdin" : folder.filename().string()};
}

std::optional<TraceFile> suite_trace_named(const std::string& name) {
  std::error_code unreadable;
  if (name == "-" || std::filesystem::exists(name, unreadable)) return std::nullopt;
  try {
    const std::vector<TraceFile> suite = built_in_suite();
    const auto found = std::ranges::find(suite, name, &TraceFile::name);
    if (found != suite.end()) return *found;
  } catch (const support::InputError&) {
    // Without a suite, the error is that there is no such file.
  }
  return std::nullopt;
}

bool are_among(const std::vector<Message>& messages, const std::set<std::string>& types) {
  return std::ranges::all_of(messages, [&](const Message& message) {
    return types.contains(std::string{message.type_name()}) &&
           (message.inner() == nullptr || are_among(*message.inner(), types));
  });
}

/// The traces of the default rules serve all rules, and Injective's serve all chains. The others
/// serve their own release and chain, but not the default rules.
bool serves(const trace::Header& header, const RuleSet& rules, const ChainProfile& chain) {
  if (header.genesis.chain != ChainProfile{} && header.genesis.chain != chain) return false;
  const RuleSet own = trace::parse_rules(header.rules);
  return own == RuleSet{} || (rules != RuleSet{} && own.release == rules.release);
}

}  // namespace

std::vector<TraceFile> built_in_suite() {
  std::vector<TraceFile> files;
  for (const std::string& path : trace::find_traces(std::array{data_path("conformance")})) {
    TraceFile& file = files.emplace_back(trace_file(path));
    const std::string name = path.substr(path.rfind('/') + 1);
    file.name = file.area + '/' + name.substr(0, name.find(".json"));
  }
  return files;
}

std::vector<TraceFile> suite_for(const RuleSet& rules, const ChainProfile& chain) {
  std::vector<TraceFile> files = built_in_suite();
  std::erase_if(files, [&](const TraceFile& file) {
    return !serves(trace::Reader{file.path, {.keeps_foreign = true}}.header(), rules, chain);
  });
  return files;
}

std::vector<TraceFile> find_files(std::span<const std::string> operands) {
  std::vector<TraceFile> files;
  for (const std::string& operand : operands) {
    if (auto named = suite_trace_named(operand)) {
      files.push_back(*std::move(named));
      continue;
    }
    for (const std::string& path : trace::find_traces({&operand, 1}))
      files.push_back(trace_file(path));
  }
  return files;
}

bool sends_only(const std::string& path, const std::set<std::string>& types,
                const trace::ReaderOptions& options) {
  try {
    trace::Reader reader{path, options};
    bool sends_any = false;
    while (const auto block = reader.next()) {
      for (const Transaction& transaction : block->txs) {
        if (!are_among(transaction, types)) return false;
        sends_any = true;
      }
    }
    return sends_any;
  } catch (const trace::UnsupportedMessage&) {
    return false;
  } catch (const std::exception&) {
    return true;
  }
}

}  // namespace dexspec::harness
