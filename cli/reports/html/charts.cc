#include "cli/reports/html/charts.h"

#include <algorithm>

#include "cli/reports/html/markup.h"
#include "harness/amounts.h"
#include "ref/decimal.h"
#include "support/text/time.h"

namespace dexspec::cli {
namespace {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;
using std::to_string;

// The frame of a plot, in the units of the picture.
constexpr int left = 10;
constexpr int right = 520;
constexpr int top = 14;
constexpr int bottom = 276;
constexpr int grid_steps = 4;

/// Maps a range of amounts onto a range of coordinates.
struct Axis {
  Decimal low;
  Decimal high;
  int start = 0;
  int end = 0;

  [[nodiscard]] int place(const Decimal& value) const {
    if (low == high) return (start + end) / 2;
    const Decimal offset = (value - low) / (high - low) * (end - start);
    return start + std::stoi(to_string(ref::to_integer(offset)));
  }
  [[nodiscard]] Decimal at_step(int step) const {
    return step == grid_steps ? high : low + (high - low) / grid_steps * step;
  }
};

std::string exact(const Decimal& value) { return harness::trimmed(to_string(value)); }

/// About six significant digits, for a label.
std::string brief(const Decimal& value) {
  const std::string text = to_string(value);
  const std::size_t point = text.find('.');
  if (point > 12) return text.substr(0, 1) + '.' + text.substr(1, 4) + 'e' + to_string(point - 1);
  const std::size_t first = std::min(text.find_first_of("123456789"), text.size());
  if (first > point + 5 && first < text.size()) {
    return harness::trimmed(text.substr(first, 1) + '.' + text.substr(first + 1, 4)) + "e-" +
           to_string(first - point);
  }
  return harness::trimmed(text.substr(0, std::max(point + 1, first + 7)));
}

std::string label(int x, int y, const std::string& anchor, const std::string& text) {
  return "<text x=\"" + to_string(x) + "\" y=\"" + to_string(y) + "\" text-anchor=\"" + anchor +
         "\">" + escaped(text) + "</text>";
}

std::string path(const std::string& css_class, const std::string& steps,
                 const std::string& tip = {}) {
  return "<path class=\"" + css_class + "\" d=\"" + steps + "\">" +
         (tip.empty() ? "" : element("title", escaped(tip))) + "</path>\n";
}

std::string move_to(int x, int y) { return 'M' + to_string(x) + ' ' + to_string(y); }

std::string box(int x1, int y1, int x2, int y2) {
  return move_to(x1, y1) + 'H' + to_string(x2) + 'V' + to_string(y2) + 'H' + to_string(x1) + 'Z';
}

std::string grid(const Axis& axis) {
  std::string lines;
  for (int step = 0; step <= (axis.low == axis.high ? 0 : grid_steps); ++step) {
    const int y = axis.place(axis.at_step(step));
    lines += path("grid", move_to(left, y) + 'H' + to_string(right));
    lines += label(right + 6, y + 4, "start", brief(axis.at_step(step)));
  }
  return lines;
}

std::string picture(const std::string& name, const std::string& content) {
  return R"(<svg viewBox="0 0 600 300" role="img" aria-label=")" + name + "\">" + content +
         "</svg>";
}

std::string tip_of(const Candle& candle) {
  return support::format_time(candle.start) + "\nopen " + exact(candle.open) + "\nhigh " +
         exact(candle.high) + "\nlow " + exact(candle.low) + "\nclose " + exact(candle.close) +
         "\nvolume " + exact(candle.volume);
}

/// A staircase that rises from the best price outwards, to `edge`.
std::string stairs(std::span<const DepthLevel> levels, const std::string& colour, int edge,
                   const Axis& prices, const Axis& quantities) {
  std::string shapes;
  for (std::size_t index = 0; const DepthLevel& level : levels) {
    const int end = ++index < levels.size() ? prices.place(levels[index].price) : edge;
    shapes += path(colour + " area",
                   box(prices.place(level.price), quantities.place(level.cumulative), end, bottom),
                   exact(level.quantity) + " at " + exact(level.price) + "\ncumulative " +
                       exact(level.cumulative));
  }
  return shapes;
}

}  // namespace

std::string candle_chart(std::span<const Candle> candles) {
  if (candles.empty()) return element("p", "No trades.", "faint");
  Axis prices{candles[0].low, candles[0].high, bottom - 62, top};
  Axis volumes{0, 0, bottom, bottom - 48};
  for (const Candle& candle : candles) {
    prices.low = ref::min(prices.low, candle.low);
    prices.high = ref::max(prices.high, candle.high);
    volumes.high = ref::max(volumes.high, candle.volume);
  }
  const std::int64_t count = std::ssize(candles);
  const auto half_width = static_cast<int>(std::min<std::int64_t>((right - left) / count / 3, 12));
  std::string shapes = grid(prices);
  for (std::int64_t index = 0; const Candle& candle : candles) {
    const auto x = static_cast<int>(left + (right - left) * (2 * index++ + 1) / (2 * count));
    const std::string colour = candle.close < candle.open ? "down" : "up";
    const std::string wick =
        move_to(x, prices.place(candle.high)) + 'V' + to_string(prices.place(candle.low));
    const std::string body =
        box(x - half_width, prices.place(candle.open), x + half_width, prices.place(candle.close));
    shapes += path(colour, wick + body, tip_of(candle));
    shapes += path(colour + " volume",
                   box(x - half_width, volumes.place(candle.volume), x + half_width, bottom),
                   tip_of(candle));
  }
  shapes += label(right + 6, bottom, "start", "volume");
  shapes += label(left, bottom + 16, "start", support::format_time(candles.front().start));
  if (count > 1) {
    shapes += label(right, bottom + 16, "end", support::format_time(candles.back().start));
  }
  return picture("Candles", shapes);
}

std::string depth_chart(std::span<const DepthLevel> bids, std::span<const DepthLevel> asks) {
  if (bids.empty() && asks.empty()) return element("p", "No resting orders.", "faint");
  constexpr int margin = 30;  // Room for the last step of each side.
  const Decimal& some_price = (bids.empty() ? asks : bids)[0].price;
  Axis prices{some_price, some_price, left + margin, right - margin};
  Axis quantities{0, 0, bottom, top};
  for (const auto& side : {bids, asks}) {
    for (const DepthLevel& level : side) {
      prices.low = ref::min(prices.low, level.price);
      prices.high = ref::max(prices.high, level.price);
      quantities.high = ref::max(quantities.high, level.cumulative);
    }
  }
  std::string shapes = grid(quantities) + stairs(bids, "up", left, prices, quantities) +
                       stairs(asks, "down", right, prices, quantities);
  for (int step = 0; step <= (prices.low == prices.high ? 0 : grid_steps); ++step) {
    shapes += label(prices.place(prices.at_step(step)), bottom + 16, "middle",
                    brief(prices.at_step(step)));
  }
  return picture("Depth", shapes);
}

}  // namespace dexspec::cli
