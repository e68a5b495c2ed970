#include "cli/reports/table.h"

#include <algorithm>

#include "cli/terminal.h"
#include "harness/amounts.h"
#include "support/json/text.h"

namespace dexspec::cli {
namespace {

using Kind = Column::Kind;

/// In characters: the bytes that continue one take no room.
std::size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string csv_cell(const Column& column, const std::string& cell) {
  if (column.kind != Kind::text) return cell;
  std::string text = one_line(cell);
  const std::size_t first = text.find_first_not_of(' ');
  if (first != std::string::npos && text.find_first_of("=+-@") == first) text.insert(0, "'");
  if (text.find_first_of("\",;") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

bool is_number(const Column& column) {
  return column.kind == Kind::amount || column.kind == Kind::count;
}

std::string display(const Column& column, const std::string& cell) {
  if (column.kind == Kind::amount) return cell.empty() ? "-" : harness::trimmed(cell);
  if (column.kind == Kind::id) return cell.substr(0, 10) + ".." + cell.substr(cell.size() - 4);
  return one_line(cell);
}

void drop_column(Table& table, std::string_view name) {
  const auto column = std::ranges::find(table.columns, name, &Column::name);
  if (column == table.columns.end()) return;
  for (auto& row : table.rows) row.erase(row.begin() + (column - table.columns.begin()));
  table.columns.erase(column);
}

Table transposed(const Table& table) {
  Table turned;
  for (std::size_t index = 0; const Column& column : table.columns) {
    std::vector<std::string> cells{column.name};
    for (const auto& row : table.rows) cells.push_back(display(column, row[index]));
    if (index++ > 0) {
      turned.rows.push_back(std::move(cells));
    } else {
      for (std::string& cell : cells) turned.columns.push_back({std::move(cell)});
    }
  }
  return turned;
}

std::string to_text(const Table& table) {
  std::vector<std::vector<std::string>> lines(table.rows.size() + 1);
  std::vector<std::size_t> widths;
  for (std::size_t index = 0; const Column& column : table.columns) {
    lines[0].push_back(column.name);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      lines[row + 1].push_back(display(column, table.rows[row][index]));
    }
    std::size_t& width = widths.emplace_back();
    for (const auto& line : lines) width = std::max(width, width_of(line[index]));
    ++index;
  }

  std::string text;
  for (const auto& cells : lines) {
    std::string line;
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const std::string padding(widths[index] - width_of(cells[index]), ' ');
      line += is_number(table.columns[index]) ? padding + cells[index] : cells[index] + padding;
      line += "  ";
    }
    line.erase(line.find_last_not_of(' ') + 1);
    text += (text.empty() ? paint(Colour::faint, line) : line) + '\n';
  }
  return text;
}

std::string to_csv(const Table& table) {
  std::string text;
  for (const Column& column : table.columns) text += column.name + ',';
  text.back() = '\n';
  for (const auto& row : table.rows) {
    for (std::size_t index = 0; index < row.size(); ++index) {
      text += csv_cell(table.columns[index], row[index]) + ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string to_json(const Table& table) {
  std::vector<std::string> objects;
  for (const auto& row : table.rows) {
    support::JsonObject object;
    for (std::size_t index = 0; const Column& column : table.columns) {
      const std::string& cell = row[index++];
      if (column.kind == Kind::count) {
        object.raw(column.name, cell);
      } else if (column.kind == Kind::amount && cell.empty()) {
        object.raw(column.name, "null");
      } else {
        object.text(column.name, cell);
      }
    }
    objects.push_back(object.str());
  }
  return support::json_array(objects);
}

}  // namespace dexspec::cli
