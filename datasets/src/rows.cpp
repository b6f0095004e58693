#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/rows.hpp>

namespace kafbench::datasets {
namespace {

void change_tables(Source& source, const std::function<void(Table&)>& change) {
  const auto changed = [&](const SharedTable& whole) {
    Table part = *whole;
    change(part);
    return std::make_shared<const Table>(std::move(part));
  };
  source.table = for_every_seed(changed(source.table(0)));
  for (auto* tables : {&source.shuffles, &source.recordings}) {
    for (SharedTable& table : *tables) table = changed(table);
  }
}

// Some end before the table does.
std::vector<double> values_in(const std::vector<double>& values, RowRange rows) {
  return {values.data() + std::min(rows.first, values.size()),
          values.data() + std::min(rows.last + 1, values.size())};
}

void forget_absent_labels(Column& column) {
  Spelling kept = column.spelling;
  kept.labels.clear();
  std::vector<bool> is_met(column.spelling.labels.size());
  for (const double value : column.values) {
    if (std::isnan(value) || is_met[static_cast<std::size_t>(value)]) continue;
    is_met[static_cast<std::size_t>(value)] = true;
    kept.labels.push_back(column.spelling.labels[static_cast<std::size_t>(value)]);
  }
  renumber_labels(column, kept);
}

// A column that is complex only outside the rows, as by a stray "2j" there, is real.
void cut_imaginary_parts(Column& column, RowRange rows) {
  const auto counts = [](double part) { return part != 0 && std::isfinite(part); };
  const bool had_any = std::ranges::any_of(column.imaginary, counts);
  column.imaginary = values_in(column.imaginary, rows);
  if (had_any && std::ranges::none_of(column.imaginary, counts)) column.imaginary.clear();
}

void cut_column(Column& column, RowRange rows) {
  const auto is_number = [](double value) { return std::isfinite(value); };
  const bool had_gaps = !std::ranges::all_of(column.values, is_number);
  column.values = values_in(column.values, rows);
  cut_imaginary_parts(column, rows);
  column.zones = values_in(column.zones, rows);
  if (column.spelling.kind == Content::labels) forget_absent_labels(column);
  if (!had_gaps || !std::ranges::all_of(column.values, is_number)) return;
  column.time_fault.clear();
  if (column.has_numbers && column.blames_a_gap) column.fault.clear();
}

}  // namespace

void keep_first_rows(Source& source, std::size_t rows) {
  change_tables(source, [&](Table& table) {
    if (table.rows() < rows)
      throw DataError(fmt::format("{} has only {} rows", source.name, table.rows()));
    for (Column& column : table.columns) {
      for (std::vector<double>* part : {&column.values, &column.imaginary})
        part->resize(std::min(rows, part->size()));
    }
  });
}

void keep_rows(Source& source, RowRange rows) {
  change_tables(source, [&](Table& table) {
    if (table.rows() <= rows.last)
      throw DataError(
          fmt::format("{} has {} rows, which count from 0, so its last is {} and not {}",
                      source.name, table.rows(), table.rows() - 1, rows.last));
    for (Column& column : table.columns) cut_column(column, rows);
  });
  source.first_row += rows.first;
}

}  // namespace kafbench::datasets
