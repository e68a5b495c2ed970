#include "trace/writer.h"

namespace dexspec::trace {
namespace {

std::string line_of(const Header& header, const StateChanges* expect) {
  return encode_line(header, {.expect = expect != nullptr ? encode_result(*expect) : ""}) + '\n';
}

std::string line_of(const Block& block, const BlockResult* expect) {
  return encode_line(block, {.expect = expect != nullptr ? encode_result(block, *expect) : ""}) +
         '\n';
}

}  // namespace

void Writer::write(const Header& header, const StateChanges* expect) {
  dialect_ = dialect_of(header);
  const DialectScope scope{dialect_};
  file_.write(line_of(header, expect));
}

void Writer::write(const Block& block, const BlockResult* expect) {
  const DialectScope scope{dialect_};
  file_.write(line_of(block, expect));
}

void Writer::write(const Header& header, const Extras& extras) {
  dialect_ = dialect_of(header);
  file_.write(encode_line(header, extras) + '\n');
}

void Writer::write(const Block& block, const Extras& extras) {
  const DialectScope scope{dialect_};
  file_.write(encode_line(block, extras) + '\n');
}

std::string encode_trace(const Trace& trace) {
  const DialectScope scope{dialect_of(trace.header)};
  std::string text = line_of(trace.header, trace.expect ? &*trace.expect : nullptr);
  for (const Step& step : trace.steps) {
    text += line_of(step.block, step.expect ? &*step.expect : nullptr);
  }
  return text;
}

void write_trace(const std::string& path, const Trace& trace) {
  write_file(path, encode_trace(trace));
}

}  // namespace dexspec::trace
