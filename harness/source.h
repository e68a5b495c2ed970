// Where a chain's blocks come from, one at a time.
#pragma once

#include <exception>
#include <memory>

#include "harness/line.h"
#include "spec/rule_set.h"
#include "trace/reader.h"

namespace dexspec::harness {

class Translator;

class Source {
 public:
  virtual ~Source() = default;

  /// Nothing at the end. Throws `InputError` or `Unsupported`.
  std::optional<Line> next();
  /// The time of the line that `next` will give, which this reads ahead. A failure to read it
  /// waits for `next`.
  std::optional<Time> next_time();

  /// The model's result of the last line, for a source that chooses its blocks by the state.
  virtual void learn(const BlockResult& /*result*/) {}
  /// Null unless the lines come from a file.
  [[nodiscard]] virtual const support::JsonFile* file() const { return nullptr; }

 private:
  virtual std::optional<Line> read() = 0;

  bool has_read_ahead_ = false;
  std::optional<Line> ahead_;
  std::exception_ptr failure_ahead_;
};

/// What becomes of a file's `expect`s.
enum class Recordings : std::uint8_t {
  ignored,
  taken,
  taken_under_own_rules,  ///< Under other rules than the file's own they are ignored.
  taken_as_given,         ///< What one leaves out stays out; see `Scope::only_given`.
  required,               ///< Each line must have a whole one.
};

/// What becomes of a message, a field or a result that the rules in force do not have.
enum class Foreign : std::uint8_t {
  skipped,  ///< It throws `Unsupported`.
  passed,   ///< It stays JSON, for an adapter.
};

class FileSource final : public Source {
 public:
  using Origin = std::variant<std::string, support::Memory>;  ///< A path, or a file's bytes.

  /// The first `next` opens the file. `rules`, if given, take the place of its own. If it is of
  /// another `chain` than the one given, it is translated, and its recordings are ignored.
  FileSource(Origin origin, Recordings recordings, std::optional<RuleSet> rules = {},
             std::optional<ChainProfile> chain = {}, Foreign foreign = Foreign::skipped);
  ~FileSource() override;

  /// Of the lines that it gives, once it has given the first.
  [[nodiscard]] Dialect dialect() const;
  [[nodiscard]] const support::JsonFile* file() const override;

 private:
  std::optional<Line> read() override;
  void open();
  [[nodiscard]] std::optional<Result> recorded(const Block& block) const;
  [[nodiscard]] Result expectation(support::Json expect, const Block& block) const;

  Origin origin_;
  Recordings recordings_;
  std::optional<RuleSet> rules_;
  std::optional<ChainProfile> chain_;
  Foreign foreign_;
  std::optional<trace::Reader> reader_;
  trace::Header header_;
  std::unique_ptr<Translator> translator_;
};

/// The input of a trace in memory, which must outlive it. Its expectations are ignored.
class MemorySource final : public Source {
 public:
  explicit MemorySource(const trace::Trace& trace) : trace_{trace} {}

 private:
  std::optional<Line> read() override;

  const trace::Trace& trace_;
  std::size_t lines_read_ = 0;
};

/// All of a source's input. Throws as `Source::next` does.
trace::Trace read_input(Source& source);

/// Throws `InputError` for a misspelt or repeated name, and `Unsupported` for an unknown one.
Result read_expectation(support::Json expect, const Block& block, bool as_given = false);

/// The refusal of a genesis, with the place of the header if that was the last line read of `file`.
support::InputError genesis_error(const support::JsonFile* file, const InvalidGenesis& invalid);

}  // namespace dexspec::harness
