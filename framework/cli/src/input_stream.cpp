#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/row_parser.hpp>
#include <deploy/opening.hpp>
#include <settings/assignments.hpp>

#include "plugins.hpp"
#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

constexpr std::size_t most_remarks = 5;

class InputStream final : public RowStream {
 public:
  InputStream(const StreamOptions& options, const host::Plugin& plugin,
              std::optional<deploy::Deployment> loaded)
      : options_(options),
        plugin_(plugin),
        given_(settings::read_assignments(options.assignments, plugin, "--set")) {
    if (options.reading != datasets::ReadOptions())
      throw std::invalid_argument("--decimal and --dates are for a model from --save-model");
    if (loaded) {
      model_.emplace(std::move(*loaded));
      return;
    }
    check_scale_is_known();
    if (options.dimension) start(*options.dimension);
  }

  void take(std::string_view line) override {
    if (parser_.parse(line) == datasets::RowParser::Kind::numbers) take_row(parser_.values());
  }

  [[nodiscard]] bool has_rows() const override { return rows_ > 0; }

  void print_counts() const override {
    if (incomplete_ > 0)
      print_message(
          fmt::format("{} of {} rows had a missing input; they got nan, and were not learned",
                      incomplete_, rows_));
    if (absurd_ > most_remarks)
      print_message(fmt::format("{} of {} rows had such a value", absurd_, rows_));
    if (rows_ > 0 && learned_ == 0 && model_) {
      print_message(fmt::format("no row had a target after its {} inputs, so nothing was learned",
                                model_->deployment().shape.dimension));
    }
  }

  deploy::LiveModel* model() override { return model_ ? &*model_ : nullptr; }

 private:
  void take_row(std::span<const double> row) {
    if (!model_ && row.size() < 2) {
      throw datasets::DataError(
          "a row has inputs, then the target; if the first has no target, give --dimension");
    }
    deploy::LiveModel& model = model_ ? *model_ : start(row.size() - 1);
    const std::size_t dimension = model.deployment().shape.dimension;
    if (row.size() != dimension && row.size() != dimension + 1) {
      throw datasets::DataError(fmt::format(
          "this row has {} fields, but {} has dimension {}, so it takes that many inputs and "
          "perhaps a target",
          row.size(), options_.load.empty() ? "the model" : options_.load.string(), dimension));
    }
    const bool has_target = row.size() > dimension && !std::isnan(row.back());
    print_text(fmt::format("{}\n", answer(model, row.first(dimension),
                                          has_target ? std::optional(row.back()) : std::nullopt)));
    ++rows_;
    for (const std::string& remark : model.take_remarks()) {
      if (++absurd_ <= most_remarks) print_message(fmt::format("in row {}, {}", rows_, remark));
    }
  }

  double answer(deploy::LiveModel& model, std::span<const double> input,
                std::optional<double> target) {
    if (!plugin_.accepts_missing() &&
        std::ranges::any_of(input, [](double x) { return std::isnan(x); })) {
      ++incomplete_;
      return std::nan("");
    }
    const double prediction = model.answer(input, target);
    learned_ += target ? 1 : 0;
    return prediction;
  }

  deploy::LiveModel& start(std::size_t dimension) try {
    deploy::Deployment deployment =
        deploy::start(plugin_, {given_, dimension, options_.seed.value_or(1), options_.scale});
    for (const std::string& caution : plugin_.cautions()) print_message(caution);
    if (!options_.save.empty() && !plugin_.offers().state)
      throw std::invalid_argument(plugin_.why_unsaved());
    if (!options_.save.empty() && plugin_.source().findings.leaves_traces) {
      print_message(plugin_.id() +
                    " keeps something outside its object, as in a class attribute; that part will "
                    "not be saved");
    }
    return model_.emplace(std::move(deployment));
  } catch (const host::ModelError& error) {
    throw std::invalid_argument(plugin_.id() + ": " + error.what());
  }

  void check_scale_is_known() const {
    if (options_.scale) {
      if (std::isfinite(*options_.scale) && *options_.scale > 0) return;
      throw std::invalid_argument("--scale must be a number above 0");
    }
    const host::Parameters& parameters = plugin_.parameters();
    std::string fixes;
    for (const std::size_t i : deploy::scale_followers(parameters, given_))
      fixes += fmt::format(" --set {}=…", parameters[i].name);
    if (fixes.empty()) return;
    throw std::invalid_argument(
        fmt::format("{} has defaults that follow the data's scale, which a stream cannot look "
                    "ahead for. Give --scale "
                    "with a typical distance between two inputs, or{}, or --load a saved model",
                    plugin_.id(), fixes));
  }

  const StreamOptions& options_;
  const host::Plugin& plugin_;
  host::GivenValues given_;
  datasets::RowParser parser_;
  std::optional<deploy::LiveModel> model_;
  std::size_t rows_ = 0;
  std::size_t learned_ = 0;
  std::size_t incomplete_ = 0;
  std::size_t absurd_ = 0;
};

}  // namespace

std::unique_ptr<RowStream> input_stream(const StreamOptions& options, const host::Plugin& plugin,
                                        std::optional<deploy::Deployment> loaded) {
  return std::make_unique<InputStream>(options, plugin, std::move(loaded));
}

}  // namespace kafbench::cli
