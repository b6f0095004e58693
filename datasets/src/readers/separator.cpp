#include <algorithm>
#include <base/names.hpp>

#include "amount.hpp"
#include "cell.hpp"
#include "formats.hpp"
#include "records.hpp"

namespace kafbench::datasets {
namespace {

// How a separator does on the opening rows, from the first that it splits with a number in it.
struct Fit {
  std::size_t rows = 0;
  std::size_t split = 0;
  std::size_t texts = 0;  // fields of the last such row

  [[nodiscard]] bool is_good() const { return 2 * split > rows; }
};

Fit fit_of(std::string_view text, char separator, std::size_t skip_rows) {
  Fit fit;
  for (Records records(text, separator);
       fit.rows < 200 && records.line() < skip_rows + 1000 && records.next();) {
    if (records.fields().empty() || records.line() <= skip_rows) continue;
    const auto count = [&](Cell::Kind kind) {
      return std::ranges::count(records.fields(), kind, [](std::string_view field) {
        return parse_amount(base::trim(field)) ? Cell::Kind::number
                                               : parse_cell(base::trim(field)).kind;
      });
    };
    if (records.fields().size() > 1 && count(Cell::Kind::number) > 0 &&
        !records.quoting_is_broken()) {
      ++fit.split;
      fit.texts = count(Cell::Kind::text);
    }
    if (fit.split > 0) ++fit.rows;
  }
  return fit;
}

// Lines such as "1,5" or "1 234" are one column if a single name stands above them. So are any
// whole numbers below a title that happens to split.
bool is_one_column(std::string_view text, char separator, std::size_t skip_rows) {
  bool name_above = false;
  bool is_plainly_one = false;
  bool any_would_split = false;
  std::size_t numbers = 0;
  for (Records lines(text, one_column);
       numbers < 200 && lines.line() < skip_rows + 1000 && lines.next();) {
    if (lines.fields().empty() || lines.line() <= skip_rows) continue;
    const std::string_view line = base::trim(lines.fields()[0]);
    const Cell cell = parse_cell(line);
    const Cell::Kind kind = cell.kind;
    const bool would_split = line.find(separator) != std::string_view::npos;
    if (lines.quoting_is_broken() || (kind == Cell::Kind::text && numbers > 0)) return false;
    if (kind == Cell::Kind::text) name_above = !would_split;
    if (kind != Cell::Kind::number) continue;
    ++numbers;
    // Split, "1,5-2,5i" would leave the field "5-2".
    if (cell.mark == Cell::Mark::complex && std::ranges::count(line, ',') == 2)
      is_plainly_one = true;
    any_would_split = any_would_split || would_split;
  }
  return numbers > 0 && (name_above || is_plainly_one || !any_would_split);
}

}  // namespace

// The comma comes late, because it may be a decimal mark beside any of the others.
char find_separator(std::string_view text, const ReadOptions& options) {
  if (options.separator) return *options.separator;
  for (const char separator : {';', '\t', ',', blanks}) {
    const Fit fit = fit_of(text, separator, options.skip_rows);
    if (separator == options.decimal || !fit.is_good()) continue;
    if (is_one_column(text, separator, options.skip_rows)) return one_column;
    // In "1,5 2,5" the commas leave text, and the blanks leave none.
    const Fit by_blanks = fit_of(text, blanks, options.skip_rows);
    return separator == ',' && fit.texts > 0 && by_blanks.is_good() && by_blanks.texts == 0
               ? blanks
               : separator;
  }
  return one_column;
}

}  // namespace kafbench::datasets
