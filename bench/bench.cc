// Times the model, the engine and bare hashing. `bench/run` adds the node and prints the tables.
//
//   bench RECORDING [Google Benchmark's flags]
//   bench RECORDING --write FOLDER        writes the workloads as traces
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <iostream>
#include <map>

#include "bench/workloads.h"
#include "engine/engine.h"
#include "engine/hashing/keccak.h"
#include "ref/model.h"
#include "trace/writer.h"

namespace dexspec::bench {
namespace {

std::size_t heap_bytes() {
  const auto heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

/// A workload that fails would be timed on less work than it claims.
bool succeeds(const BlockResult& result) {
  return !result.halt && std::ranges::all_of(result.txs, [](const TransactionResult& tx) {
    return tx.code == 0 && std::ranges::none_of(tx.events, [](const Event& event) {
             return std::holds_alternative<EventOrderFail>(event.body);
           });
  });
}

/// Times `apply` with all that it returns, and the freeing of that. Making blocks is not timed.
template <class Subject>
void time_workload(benchmark::State& state, const Workload& original) {
  std::unique_ptr<Subject> subject;
  Block block;
  bool is_sound = true;
  for ([[maybe_unused]] const auto iteration : state) {
    state.PauseTiming();
    Workload workload = original;
    subject = std::make_unique<Subject>();
    const std::size_t heap_before = heap_bytes();
    subject->start(workload.header.genesis, {});
    std::size_t index = 0;
    while (index < workload.setup_blocks) {
      is_sound &= succeeds(subject->apply(workload.block(index++)));
    }
    state.counters["setup_bytes"] = static_cast<double>(heap_bytes() - heap_before);
    while (index < workload.setup_blocks + workload.timed_blocks) {
      block = workload.block(index++);
      state.ResumeTiming();
      is_sound &= succeeds(subject->apply(block));
      state.PauseTiming();
    }
    state.ResumeTiming();
  }
  if (!is_sound) state.SkipWithError("a transaction or an order of the workload failed");
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(original.orders));
}

/// The permutations of an order's hash, with full lanes and nothing else: `texts` short messages,
/// two messages of two blocks, and a last one of one block.
void time_hashing(benchmark::State& state, engine::Lanes lanes, std::size_t texts) {
  constexpr std::size_t orders = 16;
  const std::vector<std::uint64_t> messages(orders * (texts + 1) * engine::block_words, 1);
  std::vector<engine::Digest> digests(orders * (texts + 1));
  for ([[maybe_unused]] const auto iteration : state) {
    engine::keccak_each(messages.data(), 1, digests, lanes);
    engine::keccak_each(messages.data(), 2, std::span{digests}.first(2 * orders), lanes);
    benchmark::DoNotOptimize(digests.data());
  }
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(orders));
}

void register_hashing() {
  using enum engine::Lanes;
  for (const auto& [name, lanes] :
       {std::pair{"portable", portable}, std::pair{"avx2", avx2}, std::pair{"avx512", avx512}}) {
    if (lanes > engine::widest_lanes()) continue;
    // Price, quantity and nonce; a derivative order has its margin too.
    for (const auto& [kind, texts] : {std::pair{"spot", 3}, std::pair{"derivative", 4}}) {
      const std::string title = std::string{"hashing/"} + name + '/' + kind;
      benchmark::RegisterBenchmark(title.c_str(), time_hashing, lanes, texts)->MinTime(0.1);
    }
  }
}

template <class Subject>
benchmark::internal::Benchmark* add(const std::string& title, const Workload& workload) {
  return benchmark::RegisterBenchmark(title.c_str(), time_workload<Subject>, workload)
      ->Unit(benchmark::kMillisecond);
}

/// Prints each trace's name, its number of untimed blocks and its number of orders.
void write_traces(const std::map<std::string, Workload>& workloads, const std::string& folder) {
  for (const auto& [name, original] : workloads) {
    Workload workload = original;
    trace::Writer writer{folder + '/' + name + ".jsonl"};
    writer.write(workload.header);
    for (std::size_t index = 0; index < workload.setup_blocks + workload.timed_blocks; ++index) {
      writer.write(workload.block(index));
    }
    writer.commit();
    std::cout << name << ' ' << workload.setup_blocks << ' ' << workload.orders << '\n';
  }
}

int run(const std::vector<std::string>& words) {
  const bool writes = words.size() == 3 && words[1] == "--write";
  if (words.size() != 1 && !writes) {
    std::cerr << "usage: bench RECORDING [--write FOLDER | --benchmark_filter=... and the like]\n";
    return 2;
  }
  const trace::Trace recorded = trace::read_trace(trace::Reader{words[0]});
  std::map<std::string, Workload> workloads{{"market-makers", market_makers(recorded, 1)},
                                            {"deep-book", deep_book(recorded, 10'000, 2'000)},
                                            {"liquidations", liquidation_wave(recorded)}};
  if (writes) {
    workloads["long"] = market_makers(recorded, 25);
    write_traces(workloads, words[2]);
    return 0;
  }
  register_hashing();
  for (const auto& [name, workload] : workloads) {
    add<ref::Model>(name + "/model", workload)->Iterations(1);
    add<engine::Engine>(name + "/engine", workload)->Iterations(10);
  }
  for (const std::size_t resting : {100'000, 1'000'000}) {
    add<engine::Engine>("scaling/" + std::to_string(resting), deep_book(recorded, resting, 100'000))
        ->Iterations(1);
  }
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace
}  // namespace dexspec::bench

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  try {
    return dexspec::bench::run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::cerr << "bench: " << error.what() << '\n';
    return 2;
  }
}
