#include "answer_writer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/dates.hpp>
#include <results/csv.hpp>

#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// `zone` is in seconds ahead of UTC.
std::string with_offset(double time, double zone) {
  const long minutes = std::lround(std::abs(zone) / 60);
  return fmt::format("{}{}{:02}:{:02}", datasets::format_time(time + zone, true),
                     zone < 0 ? '-' : '+', minutes / 60, minutes % 60);
}

}  // namespace

std::vector<std::string> AnswerWriter::column_names() {
  return {"row",        "time",  "series", "lead",  "stand_in", "target",
          "prediction", "lower", "upper",  "alarm", "label"};
}

AnswerWriter::AnswerWriter(const StreamOptions& options, deploy::Deployment& deployment)
    : deployment_(deployment),
      feed_(deployment.track ? &deployment.track->feed : nullptr),
      owes_header_(!options.columns.empty()) {
  const std::vector<std::string> names = column_names();
  bool wants_intervals = false;
  for (const std::string& name : options.columns) {
    const Column column =
        columns_.emplace_back(static_cast<Column>(std::ranges::find(names, name) - names.begin()));
    check(column);
    wants_intervals = wants_intervals || (column >= Column::lower && column <= Column::alarm);
  }
  if (columns_.empty()) columns_ = {Column::prediction};
  if (options.interval || (wants_intervals && !deployment.intervals))
    deployment.set_interval(options.interval.value_or(schedule::Intervals::usual_level));
}

const datasets::Spelling& AnswerWriter::spelling_of(std::size_t target) const {
  return feed_->format().spellings[feed_->layout().targets[target].column];
}

void AnswerWriter::check(Column column) const {
  const auto require = [&](bool holds, const char* lacks) {
    if (!holds)
      throw std::invalid_argument(fmt::format("--columns has {}, but this model has no {}",
                                              column_names()[static_cast<std::size_t>(column)],
                                              lacks));
  };
  if (column == Column::time)
    require(feed_ != nullptr && feed_->ordering().clock, "time; row counts the rows");
  if (column == Column::series)
    require(feed_ != nullptr && !feed_->ordering().group.empty(), "group");
  for (std::size_t k = 0; column == Column::label && k < deployment_.targets.size(); ++k)
    require(feed_ != nullptr && spelling_of(k).labels.size() >= 2, "target of two labels");
}

void AnswerWriter::start() {
  if (!std::exchange(owes_header_, false)) return;
  std::vector<std::string> fields;
  const std::size_t targets = deployment_.targets.size();
  for (const Column column : columns_) {
    const std::string name = column_names()[static_cast<std::size_t>(column)];
    if (column < Column::target || targets == 1) fields.push_back(name);
    for (std::size_t k = 0; column >= Column::target && targets > 1 && k < targets; ++k)
      fields.push_back(
          results::csv_text(name + '_' +
                            (feed_ != nullptr ? feed_->format().names[feed_->target_columns()[k]]
                                              : std::to_string(k + 1))));
  }
  print_text(fmt::format("{}\n", fmt::join(fields, ",")));
}

std::string AnswerWriter::row_field(Column column, const Row& row,
                                    const deploy::Reply& reply) const {
  if (column == Column::row) return std::to_string(row.number);
  if (column == Column::lead) return reply.is_answered() ? std::to_string(reply.lead) : "";
  if (column == Column::stand_in) return reply.rests_on_stand_ins() ? "1" : "0";
  if (row.cells.empty()) return "";
  const pipeline::Ordering& ordering = feed_->ordering();
  if (column == Column::time) {
    const double time = feed_->time_of(row.cells);
    if (std::isnan(time)) return "";
    if (ordering.clock->zone == pipeline::Clock::Zone::calendar)
      return with_offset(time, row.cells[feed_->format().names.size()]);
    // One step on shows whether its times have hours.
    const double next =
        ordering.cadence.in_months || !ordering.has_steps() ? time : time + ordering.cadence.step;
    return pipeline::time_writer_for(std::array{time, next}, ordering.has_calendar())(time);
  }
  std::string name;
  for (const std::size_t key : ordering.group) {
    if (std::isnan(row.cells[key])) return "";
    name += pipeline::series_name(row.cells[key], feed_->format().spellings[key].labels);
    name.back() = ' ';
  }
  name.pop_back();
  return results::csv_text(name);
}

void AnswerWriter::add_value(const deploy::TargetState& target, std::span<const double> numbers) {
  if (numbers.empty() || std::isnan(numbers[0])) {
    line_ += "nan";
  } else if (target.parts == 1) {
    std::array<char, 32> digits{};
    line_.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), numbers[0]));
  } else {
    line_ += datasets::complex_text({numbers[0], numbers[1]});
  }
}

void AnswerWriter::add_target_field(Column column, std::size_t target, const Row& row,
                                    const deploy::Reply& reply) {
  const deploy::TargetState& own = deployment_.targets[target];
  const schedule::Answer& answer = reply.answers[own.first];
  if (column == Column::prediction) add_value(own, std::span(reply.predictions).subspan(own.first));
  if (column == Column::target)
    add_value(own, row.targets.empty() ? row.targets : row.targets.subspan(own.first));
  if (column == Column::lower) add_value(own, {&answer.lower, 1});
  if (column == Column::upper) add_value(own, {&answer.upper, 1});
  if (column == Column::alarm) line_ += answer.is_alarm ? '1' : '0';
  if (column == Column::label && reply.is_answered())
    line_ += results::csv_text(spelling_of(target).labels[answer.prediction > 0.5 ? 1 : 0]);
}

void AnswerWriter::print(const Row& row, const deploy::Reply& reply) {
  start();
  line_.clear();
  for (const Column column : columns_) {
    if (column < Column::target) line_ += row_field(column, row, reply) + ',';
    for (std::size_t k = 0; column >= Column::target && k < deployment_.targets.size(); ++k) {
      add_target_field(column, k, row, reply);
      line_ += ',';
    }
  }
  line_.back() = '\n';
  print_text(line_);
}

void AnswerWriter::print_blank(std::size_t number) {
  const std::size_t outputs = deployment_.shape.outputs;
  print({number},
        {std::vector(outputs, datasets::no_value), std::vector<schedule::Answer>(outputs)});
}

}  // namespace kafbench::cli
