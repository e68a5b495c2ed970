// Reads the output of `injectived export`. It streams, so modules that it passes over cost no
// memory, however large they are.
#pragma once

#include <functional>

#include "spec/genesis.h"
#include "spec/state.h"
#include "support/json/file.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// A field that no known release has, in a record that the books depend on.
struct UnknownField {
  std::string path;  ///< With `[]` for any index.
  std::size_t count = 0;
  std::size_t first_line = 0;
  std::string resembles;  ///< The known field that it may be a slip for, or empty.
};

/// One line: the path, how often and where it occurs, and what it resembles.
std::string to_string(const UnknownField& field);

/// The parts of an export that the exchange's books depend on.
struct ChainExport {
  std::string chain_id;
  std::string initial_height;  ///< Of the chain that would start from it.
  ExchangeGenesis exchange;
  InsuranceGenesis insurance;
  std::map<BankKey, Integer> bank;
  std::map<Denom, Integer> supply;
  std::map<Denom, Decimal> community_pool;
  std::string app_version;  ///< As the node states it. A fork has numbers of its own.
  /// The release is the first that has all of its fields. The profile has its addresses' prefix,
  /// and the denom that is staked, or else that of the listing fee.
  Dialect dialect;
  std::vector<UnknownField> unknown_fields;  ///< In the order of the text.
};

struct ExportOptions {
  std::optional<ChainProfile> chain;  ///< In place of the one that the export shows.
  bool ignores_unknown = false;       ///< Otherwise one error names all unknown fields.
};

/// Called now and then with the number of bytes read so far.
using ExportProgress = std::function<void(std::size_t bytes)>;

/// Takes every form of a file that `JsonFile` takes. The path `-` is standard input. Throws
/// `InputError` with the file, line and field.
ChainExport read_export(const std::string& path, const ExportProgress& progress = {},
                        const ExportOptions& options = {});
ChainExport read_export(const Memory& memory, const ExportOptions& options = {});

}  // namespace dexspec::trace
