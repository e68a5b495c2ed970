#include "harness/line.h"

#include "trace/rule_sets.h"

namespace dexspec::harness {

Line first_line(const trace::Header& header) {
  return {.block = {.height = 1, .time = header.genesis.time}, .header = &header};
}

BlockResult run_on(Implementation& side, const Line& line) {
  if (line.foreign) std::rethrow_exception(line.foreign->refusal);
  if (line.header == nullptr) return side.apply(line.block);
  return {.state = side.start(line.header->genesis, trace::parse_rules(line.header->rules))};
}

}  // namespace dexspec::harness
