#include "filter.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/limits.hpp>
#include <settings/assignments.hpp>

namespace kafbench::python {
namespace {

// Returns the size of `numbers` if there is none.
std::size_t first_unfit(std::span<const double> numbers, bool accepts_missing) {
  // Mostly all are finite, which a pass without branches shows far sooner. Only the exponent of an
  // infinity or a NaN carries into the sign bit.
  constexpr std::uint64_t exponent_unit = std::uint64_t{1} << 52U;
  std::uint64_t carries = 0;
  for (const double x : numbers)
    carries |= (std::bit_cast<std::uint64_t>(x) & (0x7FF * exponent_unit)) + exponent_unit;
  if (carries >> 63U == 0) return numbers.size();
  const auto is_unfit = [=](double x) {
    return accepts_missing ? std::isinf(x) : !std::isfinite(x);
  };
  return std::ranges::find_if(numbers, is_unfit) - numbers.begin();
}

std::complex<double> read_cell(datasets::RecordParser& parser, std::size_t column,
                               const Cells& cells, std::size_t row) {
  if (const auto* numbers = std::get_if<0>(&cells))
    return parser.read_complex_number(column, (*numbers)[row]);
  if (const auto* texts = std::get_if<1>(&cells))
    return parser.read_complex_cell(column, (*texts)[row]);
  return parser.read_complex_number(column, std::get<2>(cells)[row]);
}

datasets::Column read_column(datasets::RecordParser& parser, std::size_t column, bool is_complex,
                             const Cells& cells, std::vector<double>& zones) {
  const std::size_t count = zones.size();
  if (std::visit([](const auto& all) { return all.size(); }, cells) != count)
    throw std::invalid_argument("the columns differ in length");
  datasets::Column read;
  try {
    for (std::size_t row = 0; row < count; ++row) {
      const std::complex<double> value = read_cell(parser, column, cells, row);
      read.values.push_back(value.real());
      if (is_complex) read.imaginary.push_back(value.imag());
      zones[row] += parser.take_zone();
    }
  } catch (const datasets::DataError& error) {
    throw datasets::DataError(fmt::format("row {}: {}", read.values.size(), error.what()));
  }
  return read;
}

// The value of which this number is a part.
std::string value_at(std::span<const double> numbers, std::size_t i, std::size_t parts) {
  return parts == 1 ? fmt::to_string(numbers[i])
                    : datasets::complex_text({numbers[i - i % 2], numbers[i - i % 2 + 1]});
}

}  // namespace

auto Filter::learning(const auto& step) {
  try {
    return step();
  } catch (const deploy::Broken& error) {
    fault_ =
        fmt::format("{}, after it had learned {} samples", error.what(), deployment()->learned);
  } catch (const std::bad_alloc&) {
    fault_ = plugin_->id() + " failed: out of memory";
  }
  throw deploy::Broken(fault_);
}

Filter::Filter(const std::string& name, const Places& places, Settings settings)
    : plugin_(find_plugin(name, places, settings.assignments, notes_)),
      settings_(std::move(settings)),
      given_(settings::read_assignments(settings_.assignments, *plugin_, "with")) {
  if (settings_.scale && !(std::isfinite(*settings_.scale) && *settings_.scale > 0))
    throw std::invalid_argument("scale must be a number above 0");
  if (settings_.scale_samples < 2) throw std::invalid_argument("scale_samples must be at least 2");
}

Filter::Filter(std::string_view bytes, const std::string& origin, const std::string& name,
               const Places& places)
    : plugin_(find_plugin(name.empty() ? deploy::plugin_in_model_file(bytes, origin) : name, places,
                          deploy::assignments_in_model_file(bytes), notes_)),
      is_loaded_(true) {
  keep(deploy::from_model_file(bytes, *plugin_, origin));
}

void Filter::keep(deploy::Deployment deployment) {
  watch_ = deployment.opening ? std::make_unique<deploy::ScaleWatch>() : nullptr;
  model_ = std::make_unique<deploy::LiveModel>(std::move(deployment));
  if (model_->deployment().track) forecaster_ = std::make_unique<deploy::Forecaster>(*model_);
  process_ = getpid();
}

void Filter::start(const deploy::Signature& samples) {
  const std::size_t dimension = samples.dimension;
  if (const deploy::Deployment* own = deployment();
      own != nullptr && (is_loaded_ || own->learned > 0 || own->signature.dimension != dimension ||
                         own->signature == samples.as_given_to(*plugin_)))
    return;
  if (samples.outputs == 0 || samples.outputs > deploy::Signature::most_outputs) {
    throw std::invalid_argument(fmt::format("a sample must have from 1 to {} targets, not {}",
                                            deploy::Signature::most_outputs, samples.outputs));
  }
  if (dimension == 0 || dimension > datasets::limits::dimension) {
    throw std::invalid_argument(fmt::format("a sample must have from 1 to {} inputs, not {}",
                                            datasets::limits::dimension, dimension));
  }
  try {
    keep(deploy::start(
        *plugin_, {given_, samples, settings_.seed, settings_.scale, settings_.scale_samples}));
  } catch (const host::ModelError& error) {
    throw std::invalid_argument(plugin_->id() + ": " + error.what());
  }
}

bool Filter::needs_complex() const {
  return !deploy::why_unsuited(*plugin_, given_, false).empty();
}

void Filter::note(std::vector<std::string> remarks) {
  std::ranges::move(remarks, std::back_inserter(notes_));
}

void Filter::check_usable() const {
  if (!model_) throw std::invalid_argument("there is no model yet; give it data or a dimension");
  if (!fault_.empty()) throw deploy::Broken(fault_ + "; it cannot go on");
  if (plugin_->language() != host::Language::native && process_ != getpid())
    throw deploy::Broken(plugin_->id() +
                         " runs beside the process that made it; pickle it to share it");
}

void Filter::check(std::span<const double> inputs, std::size_t width,
                   std::span<const double> targets) const {
  check_usable();
  if (forecaster_) throw std::invalid_argument("this model has a pipeline, so it takes rows");
  const deploy::Signature& own = deployment()->signature;
  if (width != deployment()->shape.dimension) {
    throw std::invalid_argument(
        fmt::format("a sample has {} inputs here, but the model has dimension {}",
                    width / own.input_parts(), own.dimension));
  }
  check_numbers(inputs, targets, own);
}

void Filter::check_numbers(std::span<const double> inputs, std::span<const double> targets,
                           const deploy::Signature& samples) const {
  if (const std::size_t i = first_unfit(inputs, plugin_->accepts_missing()); i < inputs.size()) {
    const std::size_t value = i / samples.input_parts();
    throw std::invalid_argument(fmt::format(
        "input {} of sample {} is {}, and {} needs a finite number", value % samples.dimension,
        value / samples.dimension, value_at(inputs, i, samples.input_parts()), plugin_->id()));
  }
  if (const std::size_t i = first_unfit(targets, false); i < targets.size()) {
    const std::size_t value = i / samples.target_parts();
    throw std::invalid_argument(fmt::format(
        "{} of sample {} is {}, and must be a finite number",
        samples.outputs == 1 ? "the target" : fmt::format("target {}", value % samples.outputs),
        value / samples.outputs, value_at(targets, i, samples.target_parts())));
  }
}

void Filter::process(std::span<const double> inputs, std::span<const double> targets,
                     std::span<double> predictions) {
  learning([&] { model_->process(inputs, targets, predictions); });
  note(model_->take_remarks());
  if (!watch_ || deployment()->opening) return;
  if (const auto recent = watch_->see(inputs, deployment()->shape.dimension, deployment()->scale)) {
    notes_.push_back(fmt::format(
        "{} took the scale {:.3g} from its first samples, but its inputs now lie {:.3g} "
        "apart, so its widths are too small. Give a scale, or more scale_samples",
        plugin_->id(), deployment()->scale, *recent));
  }
}

void Filter::predict(std::span<const double> inputs, std::span<double> predictions) {
  model_->process(inputs, {}, predictions);
  note(model_->take_remarks());
}

void Filter::predict_variance(std::span<const double> inputs, std::span<double> variances) {
  if (!deployment()->model->has_variance())
    throw std::invalid_argument(plugin_->id() + " does not offer a predictive variance");
  deployment()->model->predict_variance(inputs, variances);
}

Filter::Rows::Rows(Filter& filter, const std::map<std::size_t, Cells>& columns, std::size_t count,
                   bool learns)
    : filter_(filter) {
  filter.check_usable();
  if (!filter.forecaster_) throw std::invalid_argument("this model has no pipeline");
  const pipeline::Feed& feed = filter.forecaster_->feed();
  const datasets::RecordFormat& known = feed.format();
  datasets::RecordParser parser(known, feed.columns(), feed.target_columns());
  filter.forecaster_->orient(parser);
  std::vector<double>& zones = columns_[known.names.size()] = std::vector<double>(count);
  for (const std::size_t column : feed.columns()) {
    const auto found = columns.find(column);
    if (found == columns.end()) continue;
    const bool is_complex = known.spellings[column].is_complex;
    datasets::Column read = read_column(parser, column, is_complex, found->second, zones);
    columns_[column] = std::move(read.values);
    if (is_complex) columns_[feed.place_of({column, true})] = std::move(read.imaginary);
  }
  row_ = feed.blank_row();
  std::vector<double> times;
  for (std::size_t row = 0; row < count; ++row) {
    const double time = feed.time_of(values_in(row));
    times.push_back(std::isnan(time) ? HUGE_VAL : time);
    order_.push_back(row);
  }
  if (!feed.ordering().cadence.restarts)
    std::ranges::stable_sort(order_, {}, [&](std::size_t row) { return times[row]; });

  filter.note(parser.take_remarks());
  if (learns) {
    filter.forecaster_->set_format(parser.format());
    filter.forecaster_->forget_counts();
  } else {
    frozen_ = filter.forecaster_->frozen();
    frozen_->set_format(parser.format());
  }
}

std::span<const double> Filter::Rows::values_in(std::size_t row) {
  for (const auto& [column, values] : columns_) row_[column] = values[row];
  return row_;
}

const deploy::Reply& Filter::Rows::answer(std::size_t row) {
  if (frozen_) return frozen_->take(values_in(row));
  return *filter_.learning([&] { return &filter_.forecaster_->take(values_in(row)); });
}

void Filter::Rows::finish() {
  deploy::Forecaster& forecaster = frozen_ ? *frozen_ : *filter_.forecaster_;
  forecaster.take_remarks();  // they count the rows as they are sorted
  filter_.note(forecaster.unanswered());
}

const deploy::Reply& Filter::answer(std::span<const double> input,
                                    std::span<const double> targets) {
  if (!deployment()->intervals) set_interval(schedule::Intervals::usual_level);
  learning([&] { deploy::reply_to(*model_, input, targets, reply_); });
  note(model_->take_remarks());
  return reply_;
}

void Filter::set_interval(double level) {
  check_usable();
  model_->deployment().set_interval(level);
}

void Filter::thaw() {
  check_usable();
  model_->deployment().thaw();
}

std::string Filter::save() {
  check_usable();
  if (!plugin_->offers().state) throw std::invalid_argument(plugin_->why_unsaved());
  std::string bytes = deploy::to_model_file(*deployment());
  learning([&] { model_->check_last_step(); });
  return bytes;
}

host::GivenValues Filter::values() const {
  if (!model_) return given_;
  host::GivenValues all(deployment()->values.begin(), deployment()->values.end());
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (!plugin_->parameters()[i].suits(deployment()->shape.is_complex)) all[i].reset();
  }
  return all;
}

std::optional<std::size_t> Filter::atoms() const {
  if (!model_) return plugin_->offers().dictionary ? std::optional(0) : std::nullopt;
  check_usable();
  return deployment()->model->atoms();
}

}  // namespace kafbench::python
