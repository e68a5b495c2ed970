// Reads the output of `injectived export`. It streams, so modules that it passes over cost no
// memory, however large they are.
#pragma once

#include <functional>

#include "spec/genesis.h"
#include "spec/state.h"
#include "support/json/file.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// The parts of an export that the exchange's books depend on.
struct ChainExport {
  std::string chain_id;
  std::string initial_height;  ///< Of the chain that would start from it.
  ExchangeGenesis exchange;
  InsuranceGenesis insurance;
  std::map<BankKey, Integer> bank;
  std::map<Denom, Integer> supply;
  std::map<Denom, Decimal> community_pool;
};

/// Called now and then with the number of bytes read so far.
using ExportProgress = std::function<void(std::size_t bytes)>;

/// Takes every form of a file that `JsonFile` takes. The path `-` is standard input. Throws
/// `InputError` with the file, line and field.
ChainExport read_export(const std::string& path, const ExportProgress& progress = {});
ChainExport read_export(const Memory& memory);

}  // namespace dexspec::trace
