// Rows of values, for the terminal, as CSV and as JSON.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace dexspec::cli {

struct Column {
  enum class Kind : std::uint8_t {
    text,    ///< May come from a trace, and is never trusted.
    amount,  ///< A decimal with 18 places, or empty for none.
    count,
    id,  ///< Long, so a terminal gets its two ends.
  };
  std::string name;
  Kind kind = Kind::text;
};

struct Table {
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;
};

/// Whether its cells are aligned to the right.
bool is_number(const Column& column);

/// A cell for people: printable, on one line, and without the digits that say nothing.
std::string display(const Column& column, const std::string& cell);

/// Does nothing if the table has no such column.
void drop_column(Table& table, std::string_view name);

/// The table with its columns as rows, for few rows of many columns.
Table transposed(const Table& table);

std::string to_text(const Table& table);
/// RFC 4180 quoting. Text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string to_csv(const Table& table);
/// An array with an object for each row.
std::string to_json(const Table& table);

}  // namespace dexspec::cli
