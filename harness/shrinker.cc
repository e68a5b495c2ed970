#include "harness/shrinker.h"

#include <algorithm>
#include <utility>

#include "harness/fields.h"

namespace dexspec::harness {
namespace {

using trace::Trace;

template <class Element>
void erase_range(std::vector<Element>& list, std::size_t first, std::size_t count) {
  const auto begin = list.begin() + static_cast<std::ptrdiff_t>(first);
  list.erase(begin, begin + static_cast<std::ptrdiff_t>(count));
}

std::size_t count_transactions(const Trace& trace) {
  std::size_t count = 0;
  for (const trace::Step& step : trace.steps) count += step.block.txs.size();
  return count;
}

/// Erases transactions by their position in the whole trace.
void erase_transactions(Trace& trace, std::size_t first, std::size_t count) {
  for (trace::Step& step : trace.steps) {
    const std::size_t passed = std::min(first, step.block.txs.size());
    const std::size_t erased = std::min(count, step.block.txs.size() - passed);
    erase_range(step.block.txs, passed, erased);
    first -= passed;
    count -= erased;
  }
}

/// The message at this position in the whole trace: its transaction, and its index there.
std::pair<Transaction*, std::size_t> locate(Trace& trace, std::size_t position) {
  for (trace::Step& step : trace.steps) {
    for (Transaction& tx : step.block.txs) {
      if (position < tx.size()) return {&tx, position};
      position -= tx.size();
    }
  }
  throw std::out_of_range{"the trace has no such message"};
}

/// Heights count up from 2. An order's expiration keeps its distance from the end of the gap, so
/// that it still falls in the same block.
void erase_blocks(Trace& trace, std::size_t first, std::size_t count) {
  erase_range(trace.steps, first, count);
  const auto gap_start = static_cast<std::int64_t>(first) + 2;
  std::int64_t height = 1;
  for (trace::Step& step : trace.steps) {
    step.block.height = ++height;
    for (Transaction& tx : step.block.txs) {
      for (Message& message : tx) {
        for (const Field& field : fields_of(message)) {
          if (field.name != "expiration_block") continue;
          std::int64_t& block = *std::get<std::int64_t*>(field.value);
          if (block > gap_start) {
            block = std::max(gap_start, block - static_cast<std::int64_t>(count));
          }
        }
      }
    }
  }
}

/// The real node runs a trace only if the genesis lists every signer.
std::set<Address> listed_signers(Trace& trace) {
  std::set<Address> signers;
  for (trace::Step& step : trace.steps) {
    for (Transaction& tx : step.block.txs) {
      for (Message& message : tx) {
        for (const Field& field : fields_of(message)) {
          const auto signer =
              field.signs ? parse_address(*std::get<std::string*>(field.value)) : std::nullopt;
          if (signer && trace.header.genesis.bank.contains(*signer)) signers.insert(*signer);
        }
      }
    }
  }
  return signers;
}

/// The same number with fewer significant digits, the fewest first.
std::vector<std::string> rounder_texts(const std::string& text) {
  std::vector<std::string> rounder;
  const std::size_t leading = text.find_first_of("123456789");
  if (leading == std::string::npos) return rounder;
  for (const std::size_t kept : {1, 2, 4, 8, 12}) {
    std::string candidate = text;
    for (std::size_t at = leading + kept; at < candidate.size(); ++at) {
      if (candidate[at] != '.') candidate[at] = '0';
    }
    if (candidate != text && (rounder.empty() || rounder.back() != candidate)) {
      rounder.push_back(candidate);
    }
  }
  return rounder;
}

class Shrinker {
 public:
  Shrinker(Shrunk start, const Judge& judge, const std::function<bool(const Shrunk&)>& go_on)
      : best_{std::move(start)}, judge_{judge}, go_on_{go_on} {
    best_.trace.expect.reset();
    for (trace::Step& step : best_.trace.steps) step.expect.reset();
    drop_what_follows_failure();
  }

  Shrunk run() {
    do {
      remove_until_stuck();
    } while (for_each_message([&](const Lister& fields) { return empty_containers(fields); }));
    const Lister genesis = [](Trace& trace) { return fields_of(trace.header.genesis); };
    for_each_message([&](const Lister& fields) { return simplify_values(fields); });
    signers_ = listed_signers(best_.trace);
    // Coins can go only after the deposits that they back, which come later in the genesis.
    if (empty_containers(genesis)) empty_containers(genesis);
    simplify_values(genesis);
    attempt([](Trace& trace) { trace.header.genesis.exchange.params = default_params(); });
    remove_until_stuck();
    return std::move(best_);
  }

 private:
  using Lister = std::function<std::vector<Field>(Trace&)>;
  using Eraser = std::function<void(Trace&, std::size_t first, std::size_t count)>;

  /// Keeps the change if the trace still fails in the same way.
  bool attempt(const std::function<void(Trace&)>& change) {
    stopped_ = stopped_ || (go_on_ && !go_on_(best_));
    if (stopped_) return false;
    Trace candidate = best_.trace;
    change(candidate);
    for (const Address& signer : signers_) {
      if (!candidate.header.genesis.bank.contains(signer)) return false;
    }
    ++best_.attempts;
    std::optional<Failure> failure = judge_(candidate);
    if (!failure || failure->cause != best_.failure.cause) return false;
    best_.trace = std::move(candidate);
    best_.failure = std::move(*failure);
    return true;
  }

  void drop_what_follows_failure() {
    std::erase_if(best_.trace.steps, [&](const trace::Step& step) {
      return step.block.height > best_.failure.height;
    });
  }

  /// Tries to erase runs of elements, from all of them down to single ones, the last first.
  bool remove_runs(std::size_t size, const Eraser& erase) {
    bool removed = false;
    for (std::size_t run = size; run > 0; run = run == 1 ? 0 : (run + 1) / 2) {
      for (std::size_t end = size; end > 0;) {
        const std::size_t count = std::min(run, end);
        end -= count;
        if (!attempt([&](Trace& trace) { erase(trace, end, count); })) continue;
        size -= count;
        removed = true;
      }
    }
    return removed;
  }

  bool remove_messages() {
    bool removed = false;
    for (std::size_t position = count_messages(best_.trace); position-- > 0;) {
      if (locate(best_.trace, position).first->size() == 1) continue;
      removed |= attempt([&](Trace& trace) {
        const auto [tx, index] = locate(trace, position);
        erase_range(*tx, index, 1);
      });
    }
    return removed;
  }

  /// Lets the signers send what a `MsgExec` held, which leaves their grants ready to go.
  bool unwrap_messages() {
    bool unwrapped = false;
    for (std::size_t position = count_messages(best_.trace); position-- > 0;) {
      const auto [tx, index] = locate(best_.trace, position);
      const auto* wrapper = std::get_if<MsgExec>(&(*tx)[index].body);
      if (wrapper == nullptr || wrapper->msgs.empty()) continue;
      Transaction opened = *tx;
      erase_range(opened, index, 1);
      opened.insert(opened.begin() + static_cast<std::ptrdiff_t>(index), wrapper->msgs.begin(),
                    wrapper->msgs.end());
      unwrapped |= attempt([&](Trace& trace) { *locate(trace, position).first = opened; });
    }
    return unwrapped;
  }

  /// Moves a block's transactions into the next, which leaves it empty and ready to go.
  bool merge_blocks() {
    bool merged = false;
    for (std::size_t index = 0; index + 1 < best_.trace.steps.size(); ++index) {
      if (best_.trace.steps[index].block.txs.empty()) continue;
      merged |= attempt([&](Trace& trace) {
        const auto& earlier = trace.steps[index].block.txs;
        auto& later = trace.steps[index + 1].block.txs;
        later.insert(later.begin(), earlier.begin(), earlier.end());
        erase_blocks(trace, index, 1);
      });
    }
    return merged;
  }

  void remove_until_stuck() {
    for (bool removed = true; removed;) {
      removed = remove_runs(best_.trace.steps.size(), erase_blocks);
      drop_what_follows_failure();
      removed |= remove_runs(count_transactions(best_.trace), erase_transactions);
      removed |= remove_messages();
      removed = removed || unwrap_messages() || merge_blocks();
    }
  }

  bool for_each_message(const std::function<bool(const Lister&)>& simplify) {
    bool changed = false;
    for (std::size_t position = 0; position < count_messages(best_.trace); ++position) {
      changed |= simplify([position](Trace& trace) {
        const auto [tx, index] = locate(trace, position);
        return fields_of((*tx)[index]);
      });
    }
    return changed;
  }

  bool empty_containers(const Lister& fields) {
    bool removed = false;
    for (std::size_t index = 0; !stopped_ && index < fields(best_.trace).size(); ++index) {
      const Field field = fields(best_.trace)[index];
      const auto* container = std::get_if<ContainerField>(&field.value);
      if (container == nullptr) continue;
      removed |=
          remove_runs(container->size, [&](Trace& trace, std::size_t first, std::size_t count) {
            const auto own = std::get<ContainerField>(fields(trace)[index].value);
            own.erase(own.target, first, count);
          });
    }
    return removed;
  }

  template <class Value>
  bool try_value(const Lister& fields, std::size_t index, const Value& value) {
    return attempt([&](Trace& trace) { *std::get<Value*>(fields(trace)[index].value) = value; });
  }

  template <class Number>
  bool round_off(const Lister& fields, std::size_t index, const Number& number,
                 std::optional<Number> (*parse)(std::string_view)) {
    const std::vector<std::string> texts = rounder_texts(to_string(number));
    return std::any_of(texts.begin(), texts.end(), [&](const std::string& text) {
      return try_value(fields, index, parse(text).value());
    });
  }

  bool simplify_values(const Lister& fields) {
    bool changed = false;
    for (std::size_t index = 0; !stopped_ && index < fields(best_.trace).size(); ++index) {
      const Field field = fields(best_.trace)[index];
      if (const auto* decimal = std::get_if<Decimal*>(&field.value)) {
        changed |= round_off(fields, index, **decimal, parse_decimal);
      } else if (const auto* integer = std::get_if<Integer*>(&field.value)) {
        changed |= round_off(fields, index, **integer, parse_integer);
      } else if (field.name == "cid" || field.name == "fee_recipient") {
        changed |= !std::get<std::string*>(field.value)->empty() &&
                   try_value(fields, index, std::string{});
      } else if (field.name == "expiration_block") {
        changed |=
            *std::get<std::int64_t*>(field.value) != 0 && try_value(fields, index, std::int64_t{});
      }
    }
    return changed;
  }

  Shrunk best_;
  const Judge& judge_;
  const std::function<bool(const Shrunk&)>& go_on_;
  std::set<Address> signers_;
  bool stopped_ = false;
};

}  // namespace

Shrunk shrink(Trace failing, Failure failure, const Judge& judge,
              const std::function<bool(const Shrunk&)>& go_on) {
  const DialectScope scope{trace::dialect_of(failing.header)};
  return Shrinker{{std::move(failing), std::move(failure)}, judge, go_on}.run();
}

std::size_t count_messages(const Trace& trace) {
  std::size_t count = 0;
  for (const trace::Step& step : trace.steps) {
    for (const Transaction& tx : step.block.txs) count += tx.size();
  }
  return count;
}

}  // namespace dexspec::harness
