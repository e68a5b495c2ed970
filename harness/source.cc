#include "harness/source.h"

#include <utility>

#include "trace/rule_sets.h"

namespace dexspec::harness {

Line first_line(const trace::Header& header) {
  return {.block = {.height = 1, .time = header.genesis.time}, .header = &header};
}

BlockResult run_on(Implementation& side, const Line& line) {
  if (line.header == nullptr) return side.apply(line.block);
  return {.state = side.start(line.header->genesis, trace::parse_rules(line.header->rules))};
}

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
  line.recorded = recorded(line.block);
  return line;
}

void FileSource::open() {
  const auto release = rules_ ? std::optional{rules_->release} : std::nullopt;
  std::visit([&](const auto& origin) { reader_.emplace(origin, release); }, origin_);
  header_ = reader_->header();
  if (!rules_ || *rules_ == trace::parse_rules(header_.rules)) return;
  header_.rules = trace::format_rules(*rules_);
  if (recordings_ == Recordings::taken_under_own_rules) recordings_ = Recordings::ignored;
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
    return read_expectation(*expect, block, recordings_ == Recordings::taken_as_given);
  } catch (support::InputError& error) {
    throw file()->locate(error.inside("expect"));
  }
}

std::optional<Line> MemorySource::read() {
  const std::size_t index = lines_read_++;
  if (index == 0) return first_line(trace_.header);
  if (index > trace_.steps.size()) return std::nullopt;
  return Line{.block = trace_.steps[index - 1].block};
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
