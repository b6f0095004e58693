#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <base/names.hpp>
#include <cmath>
#include <pipeline/lags.hpp>
#include <suite/comparison.hpp>

#include "node.hpp"

namespace kafbench::suite {
namespace {

// Enough to tune on, and few enough that tuning takes seconds.
constexpr std::size_t longest_prefix = 2000;

// A clock or a counter only ever moves on to values that no model has seen.
bool names_a_clock(const std::string& name) {
  constexpr std::array<std::string_view, 7> names{"date",  "time", "datetime",  "timestamp",
                                                  "index", "id",   "unnamed: 0"};
  return std::ranges::find(
             names, base::lower_case(base::trim(name.substr(0, name.find_first_of("(["))))) !=
         names.end();
}

class Comparison {
 public:
  Comparison(const ComparisonRequest& request, const datasets::Source& source)
      : request_(request),
        subject_(source.name),
        table_(source.table(0)),
        target_(column(request.target)) {
    choose_inputs();
    const std::size_t rows = complete_rows();
    if (rows < 30)
      throw datasets::DataError(
          fmt::format("{} has {} complete rows, and a comparison needs at least 30; each sample "
                      "should be a row",
                      subject_, rows));
    prefix_ = std::min(rows / 5, longest_prefix);
    choose_lags();
  }

  [[nodiscard]] std::string toml() const {
    std::vector<std::string> inputs;
    for (const std::size_t input : inputs_) inputs.push_back(key(input));
    const std::string assumed = fmt::format(
        "{} The rows are taken in file order. Each algorithm is tuned on the first {} samples, "
        "which are not scored. "
        "Its inputs are standardised and its target centred on those too.",
        fmt::join(assumptions_, " "), prefix_);
    return fmt::format(
        "title = {}\ndescription = {}\nseed = 1\n\n[dataset]\nfile = {}\n{}target = {}\ninputs = "
        "[{}]\nembedding = {}\nhorizon = {}\n"
        "standardize = true\ncenter_target = true\n\n[protocol]\nkind = \"online\"\nskip = {}\n",
        toml_string(fmt::format("Predicting {} in {}", title_of(target_), subject_)),
        toml_string(assumed), toml_string(request_.file), reading_keys(), key(target_),
        fmt::join(inputs, ", "), lags_, horizon_, prefix_);
  }

 private:
  [[nodiscard]] std::size_t usable(std::size_t index) const {
    if (const std::string& fault = table_->columns[index].fault; !fault.empty())
      throw datasets::DataError(fault);
    return index;
  }
  [[nodiscard]] std::size_t column(const std::string& name) const {
    return usable(table_->find(name, subject_));
  }

  void choose_inputs() {
    for (const std::string& name : request_.inputs) inputs_.push_back(column(name));
    if (!inputs_.empty()) {
      assumptions_.emplace_back("The inputs are those that were asked for.");
      return;
    }
    std::vector<std::string> left_out;
    for (std::size_t i = 0; i < table_->columns.size() && !request_.lags; ++i) {
      const datasets::Column& other = table_->columns[i];
      if (i == target_) continue;
      if (other.has_numbers && !other.is_unnamed && !names_a_clock(other.name)) {
        inputs_.push_back(usable(i));
      } else if (other.has_numbers || !other.is_unnamed) {
        left_out.push_back(other.is_unnamed ? "the unnamed column " + other.name : other.name);
      }
    }
    if (inputs_.empty()) {
      inputs_ = {target_};
      assumptions_.emplace_back(request_.lags ? "The target is predicted from its own past."
                                              : "There is no other column of numbers, so the "
                                                "target is predicted from its own past.");
    } else {
      assumptions_.emplace_back("Every other column of numbers is an input.");
    }
    if (!left_out.empty())
      assumptions_.push_back(
          fmt::format("Columns that hold text (see kafbench data show), or that only label the "
                      "rows, are not used: {}.",
                      fmt::join(left_out, ", ")));
  }

  // The choice sees only rows that come before the first scored target.
  void choose_lags() {
    const bool is_series = std::ranges::count(inputs_, target_) > 0;
    horizon_ = request_.horizon.value_or(is_series ? 1 : 0);
    lags_ = request_.lags.value_or(is_series ? 0 : 1);
    if (lags_ > 0) return;
    lags_ = pipeline::choose_lags(std::span(table_->columns[target_].values).first(prefix_),
                                  std::max<std::size_t>(horizon_, 1));
    assumptions_.push_back(
        fmt::format("The number of lags, {}, is the one at which nearest neighbours best predict "
                    "the first {} rows.",
                    lags_, prefix_));
  }

  [[nodiscard]] std::size_t complete_rows() const {
    std::size_t count = 0;
    for (std::size_t row = 0, rows = table_->rows(); row < rows; ++row) {
      const auto is_missing = [&](std::size_t index) {
        return std::isnan(table_->columns[index].values[row]);
      };
      if (!is_missing(target_) && std::ranges::none_of(inputs_, is_missing)) ++count;
    }
    return count;
  }

  [[nodiscard]] std::string title_of(std::size_t index) const {
    const std::string& name = table_->columns[index].name;
    return name == std::to_string(index + 1) ? "column " + name : name;
  }

  // Its name, or its number if another column has that name too.
  [[nodiscard]] std::string key(std::size_t index) const {
    const std::string& name = table_->columns[index].name;
    return std::ranges::count(table_->columns, name, &datasets::Column::name) == 1
               ? toml_string(name)
               : std::to_string(index + 1);
  }

  [[nodiscard]] std::string reading_keys() const {
    const auto& [sheet, header, decimal, separator, skip_rows] = request_.reading;
    std::string keys;
    if (sheet) keys += fmt::format("sheet = {}\n", toml_string(*sheet));
    if (header) keys += fmt::format("header = {}\n", *header);
    if (decimal) keys += fmt::format("decimal = {}\n", toml_string({*decimal}));
    if (separator) keys += fmt::format("separator = {}\n", toml_string({*separator}));
    if (skip_rows > 0) keys += fmt::format("skip_rows = {}\n", skip_rows);
    return keys;
  }

  const ComparisonRequest& request_;
  std::string subject_;
  datasets::SharedTable table_;
  std::size_t target_;
  std::vector<std::size_t> inputs_;
  std::size_t prefix_ = 0;
  std::size_t lags_ = 1;
  std::size_t horizon_ = 0;
  std::vector<std::string> assumptions_;
};

}  // namespace

std::string draft_comparison(const ComparisonRequest& request, const datasets::Source& source) {
  return Comparison(request, source).toml();
}

}  // namespace kafbench::suite
