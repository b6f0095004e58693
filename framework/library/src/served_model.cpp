#include "served_model.hpp"

#include <fmt/format.h>

#include <base/atomic_file.hpp>
#include <base/names.hpp>
#include <cstring>
#include <datasets/files.hpp>
#include <deploy/model_file.hpp>
#include <deploy/model_lock.hpp>
#include <deploy/plugins.hpp>

namespace kafbench::library {

ServedModel::ServedModel(const std::filesystem::path& path,
                         const std::vector<std::filesystem::path>& folders)
    : ServedModel(datasets::read_bytes(path), path, folders) {}

ServedModel::ServedModel(const std::string& bytes, const std::filesystem::path& path,
                         const std::vector<std::filesystem::path>& folders)
    : plugin_(deploy::find_plugin(deploy::plugin_in_model_file(bytes, path), {folders},
                                  deploy::assignments_in_model_file(bytes), remarks_)),
      model_(deploy::from_model_file(bytes, *plugin_, path)),
      task_(deploy::describe_task(model_.deployment())) {
  model_.deployment().track ? lay_out_records() : lay_out_samples();
  for (const Column& column : all_) {
    if (column.is_read) columns_.push_back(column.name);
  }
}

void ServedModel::lay_out_records() {
  const pipeline::Feed& feed = forecaster_.emplace(model_).feed();
  const datasets::RecordFormat& format = feed.format();
  parser_ = std::make_unique<datasets::RecordParser>(format, feed.columns(), feed.target_columns());
  row_ = feed.blank_row();
  for (std::size_t i = 0; i < format.names.size(); ++i) {
    const datasets::Spelling& spelling = format.spellings[i];
    all_.push_back({.name = format.names[i].empty() ? std::to_string(i + 1) : format.names[i],
                    .is_complex = spelling.is_complex,
                    .has_dates = spelling.kind == datasets::Content::dates});
    zone_ = spelling.zone.value_or(zone_);
  }
  for (const std::size_t column : feed.columns()) all_[column].is_read = true;
  for (const std::size_t column : feed.target_columns()) targets_.push_back(all_[column].name);
  const pipeline::Ordering& ordering = feed.ordering();
  for (const auto& columns : {feed.own_inputs(), ordering.group,
                              ordering.clock ? ordering.clock->columns : ordering.group}) {
    for (const std::size_t column : columns) all_[column].is_required = true;
  }
}

void ServedModel::lay_out_samples() {
  deploy::Deployment& deployment = model_.deployment();
  const auto [inputs, outputs, has_complex_inputs, has_complex_targets] = deployment.signature;
  for (std::size_t i = 1; i <= inputs; ++i)
    all_.push_back({fmt::format("x{}", i), true, true, has_complex_inputs});
  for (std::size_t k = 1; k <= outputs; ++k)
    all_.push_back({targets_.emplace_back(outputs == 1 ? "y" : fmt::format("y{}", k)), true, false,
                    has_complex_targets});
  datasets::RecordFormat format;
  for (const Column& column : all_) {
    format.names.push_back(column.name);
    format.spellings.push_back({.is_complex = column.is_complex});
  }
  parser_ = std::make_unique<datasets::RecordParser>(format, std::vector<std::size_t>(),
                                                     std::vector<std::size_t>());
  row_.resize(2 * all_.size() + 1);
  if (!has_complex_targets && !deployment.intervals) deployment.start_intervals({});
}

std::size_t ServedModel::column_of(const kafbench_cell& cell, std::size_t place) {
  if (cell.name == nullptr) throw std::invalid_argument(fmt::format("cell {} has no name", place));
  if (place >= last_columns_.size()) last_columns_.resize(place + 1);
  std::size_t& column = last_columns_[place];
  if (std::strcmp(cell.name, all_[column].name.c_str()) == 0 && all_[column].is_read) return column;
  // Of two with one name, the one that is read comes first.
  auto found = std::ranges::find_if(
      all_, [&](const Column& one) { return one.is_read && one.name == cell.name; });
  if (found == all_.end()) found = std::ranges::find(all_, cell.name, &Column::name);
  if (found == all_.end())
    throw std::invalid_argument(fmt::format("the model has no column \"{}\"; {}", cell.name,
                                            base::suggest(cell.name, columns_)));
  return column = found - all_.begin();
}

void ServedModel::read(std::span<const kafbench_cell> cells) {
  ++calls_;
  std::ranges::fill(row_, datasets::no_value);
  if (forecaster_) forecaster_->orient(*parser_);
  parser_->take_zone();
  double zone = 0;
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const kafbench_cell& cell = cells[place];
    const std::size_t index = column_of(cell, place);
    Column& column = all_[index];
    if (!column.is_read) continue;
    if (std::exchange(column.given_in, calls_) == calls_)
      throw std::invalid_argument(fmt::format("the row has \"{}\" twice", column.name));
    std::complex<double> value = cell.number;
    if (cell.text != nullptr) {
      value = parser_->read_complex_cell(index, cell.text);
      const double own = parser_->take_zone();
      zone += own;
      if (column.has_dates) zone_ = own;
    } else if (column.has_dates && !(std::abs(cell.number) > 1e11)) {
      zone += zone_;
    } else {
      value = parser_->read_complex_number(index, cell.number);
    }
    row_[index] = value.real();
    if (column.is_complex) row_[all_.size() + 1 + index] = value.imag();
  }
  row_[all_.size()] = zone;
  for (const Column& column : all_) {
    if (column.is_required && column.given_in != calls_)
      throw std::invalid_argument(fmt::format(
          "the row has no \"{}\", which the model needs; a value that is missing is NaN",
          column.name));
  }
}

const deploy::Reply& ServedModel::reply() {
  if (forecaster_) {
    // A new series is ordered by its label.
    if (forecaster_->feed().has_new_key(row_)) forecaster_->set_format(parser_->format());
    return forecaster_->take(row_);
  }
  numbers_.clear();
  for (std::size_t i = 0; i < all_.size(); ++i) {
    numbers_.push_back(row_[i]);
    if (all_[i].is_complex) numbers_.push_back(row_[all_.size() + 1 + i]);
  }
  const std::size_t dimension = model_.deployment().shape.dimension;
  deploy::reply_to(model_, std::span(numbers_).first(dimension),
                   std::span(numbers_).subspan(dimension), reply_);
  return reply_;
}

void ServedModel::check_unbroken() const {
  if (!fault_.empty()) throw deploy::Broken(fault_ + "; it cannot go on");
}

void ServedModel::take(std::span<const kafbench_cell> cells, std::span<kafbench_answer> answers) {
  check_unbroken();
  if (answers.size() < targets_.size())
    throw std::invalid_argument(
        fmt::format("the model has {} targets, and there is room for {} answers", targets_.size(),
                    answers.size()));
  read(cells);
  try {
    const deploy::Reply& own = reply();
    for (std::size_t k = 0; k < targets_.size(); ++k) {
      const deploy::TargetState& target = model_.deployment().targets[k];
      const schedule::Answer& answer = own.answers[target.first];
      answers[k] = {answer.prediction,
                    target.parts == 2 ? own.predictions[target.first + 1] : 0,
                    answer.lower,
                    answer.upper,
                    answer.is_alarm ? 1 : 0,
                    own.rests_on_stand_ins() ? 1 : 0,
                    own.lead};
    }
  } catch (const datasets::DataError&) {
    throw;
  } catch (const std::exception& error) {
    fault_ = error.what();  // it has taken a part of the row
    throw deploy::Broken(fault_);
  }
}

void ServedModel::save(const std::filesystem::path& path) {
  check_unbroken();
  if (forecaster_) forecaster_->set_format(parser_->format());
  const deploy::ModelLock lock(path);
  base::AtomicFile file(path);
  file.write(deploy::to_model_file(model_.deployment()));
  try {
    model_.check_last_step();
  } catch (const deploy::Broken& error) {
    fault_ = error.what();
    throw;
  }
  file.commit();
}

const char* ServedModel::next_remark() {
  for (auto more : {parser_->take_remarks(), model_.take_remarks(),
                    forecaster_ ? forecaster_->take_remarks() : std::vector<std::string>()})
    std::ranges::move(more, std::back_inserter(remarks_));
  if (remarks_.empty()) return nullptr;
  remark_ = std::move(remarks_.front());
  remarks_.erase(remarks_.begin());
  return remark_.c_str();
}

}  // namespace kafbench::library
