#include "harness/source.h"

#include <utility>

#include "harness/translator.h"
#include "trace/chain_profile.h"
#include "trace/rule_sets.h"

namespace dexspec::harness {

std::optional<Line> Source::next() {
  if (!std::exchange(has_read_ahead_, false)) return read();
  if (failure_ahead_) std::rethrow_exception(std::exchange(failure_ahead_, nullptr));
  return std::exchange(ahead_, std::nullopt);
}

std::optional<Time> Source::next_time() {
  try {
    if (!std::exchange(has_read_ahead_, true)) ahead_ = read();
  } catch (const std::exception&) {
    failure_ahead_ = std::current_exception();
  }
  return ahead_ ? std::optional{ahead_->block.time} : std::nullopt;
}

FileSource::FileSource(Origin origin, Recordings recordings, std::optional<RuleSet> rules,
                       std::optional<ChainProfile> chain, Foreign foreign)
    : origin_{std::move(origin)},
      recordings_{recordings},
      rules_{rules},
      chain_{std::move(chain)},
      foreign_{foreign} {}

FileSource::~FileSource() = default;

Dialect FileSource::dialect() const {
  return {trace::dialect_of(header_).release, chain_.value_or(header_.genesis.chain)};
}

const support::JsonFile* FileSource::file() const { return reader_ ? &reader_->file() : nullptr; }

std::optional<Line> FileSource::read() {
  Line line;
  if (!reader_) {
    open();
    line = first_line(header_);
  } else if (auto block = reader_->next()) {
    line.block = *std::move(block);
  } else {
    return std::nullopt;
  }
  line.foreign = reader_->foreign();
  if (translator_) return translator_->translate(line);
  try {
    line.recorded = recorded(line.block);
  } catch (const Unsupported& refusal) {
    const Release own = trace::dialect_of(reader_->header()).release;
    if (own == reader_->dialect().release) throw;
    throw Unsupported{"its results are those of " + std::string{rule_set_of(own).name} + ": " +
                      refusal.what()};
  }
  return line;
}

void FileSource::open() {
  const trace::ReaderOptions options{rules_ ? std::optional{rules_->release} : std::nullopt, chain_,
                                     foreign_ == Foreign::passed};
  std::visit([&](const auto& origin) { reader_.emplace(origin, options); }, origin_);
  header_ = reader_->header();
  if (rules_ && *rules_ != trace::parse_rules(header_.rules)) {
    header_.rules = trace::format_rules(*rules_);
    if (recordings_ == Recordings::taken_under_own_rules) recordings_ = Recordings::ignored;
  }
  if (!chain_ || *chain_ == header_.genesis.chain) return;
  if (recordings_ == Recordings::required) {
    throw support::InputError{"its results are those of the chain " +
                              trace::format_chain(header_.genesis.chain) +
                              ", and results cannot be translated; leave out --chain"}
        .at(file()->name());
  }
  translator_ = std::make_unique<Translator>(header_, *chain_);
}

std::optional<Result> FileSource::recorded(const Block& block) const {
  if (recordings_ == Recordings::required) {
    if (auto result = reader_->expected_result()) return *std::move(result);
    support::InputError error{"this line has no result to check; `dexspec fill` writes the model's",
                              "expect"};
    throw file()->locate(error);
  }
  const auto expect = reader_->expect();
  if (!expect || recordings_ == Recordings::ignored) return std::nullopt;
  const DialectScope scope{reader_->dialect()};
  try {
    return expectation(*expect, block);
  } catch (support::InputError& error) {
    throw file()->locate(error.inside("expect"));
  }
}

Result FileSource::expectation(support::Json expect, const Block& block) const {
  try {
    if (!reader_->foreign()) {
      return read_expectation(expect, block, recordings_ == Recordings::taken_as_given);
    }
  } catch (const Unsupported&) {
    if (foreign_ == Foreign::skipped) throw;
  }
  trace::ForeignParts kept;
  return trace::respell_result(expect, &kept);
}

std::optional<Line> MemorySource::read() {
  const std::size_t index = lines_read_++;
  if (index == 0) return first_line(trace_.header);
  if (index > trace_.steps.size()) return std::nullopt;
  return Line{.block = trace_.steps[index - 1].block};
}

trace::Trace read_input(Source& source) {
  trace::Trace input{.header = *source.next().value().header};
  while (auto line = source.next()) input.steps.push_back({std::move(line->block)});
  return input;
}

Result read_expectation(support::Json expect, const Block& block, bool as_given) {
  try {
    if (!as_given) return trace::decode_result(expect, &block);
  } catch (const support::InputError&) {
    // A missing field or a malformed value is a difference, which the comparison will name.
  }
  return trace::respell_result(expect);
}

support::InputError genesis_error(const support::JsonFile* file, const InvalidGenesis& invalid) {
  support::InputError error{std::string{"the node would not start from it: "} + invalid.what(),
                            "genesis"};
  return file != nullptr ? file->locate(error) : error;
}

}  // namespace dexspec::harness
