// Where a chain's blocks come from, one at a time.
#pragma once

#include <exception>

#include "harness/compare.h"
#include "spec/rule_set.h"
#include "trace/reader.h"

namespace dexspec::harness {

struct Line {
  Block block;                            ///< A header is the empty block 1.
  const trace::Header* header = nullptr;  ///< Of the first line only. The source owns it.
  std::optional<Result> recorded;
};

Line first_line(const trace::Header& header);
/// Starts a chain, or applies a block.
BlockResult run_on(Implementation& side, const Line& line);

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

class FileSource final : public Source {
 public:
  using Origin = std::variant<std::string, support::Memory>;  ///< A path, or a file's bytes.

  /// The first `next` opens the file. `rules`, if given, take the place of its own.
  FileSource(Origin origin, Recordings recordings, std::optional<RuleSet> rules = {})
      : origin_{std::move(origin)}, recordings_{recordings}, rules_{rules} {}

  [[nodiscard]] const support::JsonFile* file() const override;

 private:
  std::optional<Line> read() override;
  void open();
  [[nodiscard]] std::optional<Result> recorded(const Block& block) const;

  Origin origin_;
  Recordings recordings_;
  std::optional<RuleSet> rules_;
  std::optional<trace::Reader> reader_;
  trace::Header header_;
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

/// Throws `InputError` for an unknown or repeated name.
Result read_expectation(support::Json expect, const Block& block, bool as_given = false);

/// The refusal of a genesis, with the place of the header if that was the last line read of `file`.
support::InputError genesis_error(const support::JsonFile* file, const InvalidGenesis& invalid);

}  // namespace dexspec::harness
