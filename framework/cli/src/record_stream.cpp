#include <fmt/format.h>

#include <run/forecaster.hpp>

#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

class RecordStream final : public RowStream {
 public:
  RecordStream(kafbench::run::Deployment loaded, pipeline::Feed feed)
      : deployment_(std::move(loaded)),
        forecaster_(deployment_, std::move(feed)),
        parser_(forecaster_.feed().format(), forecaster_.feed().columns(),
                forecaster_.feed().layout().target) {}

  void take(std::string_view line) override {
    parser_.parse(line, [this](std::span<const double> row) { answer(row); });
  }

  [[nodiscard]] bool has_rows() const override { return forecaster_.rows() > 0; }

  void print_counts() const override {
    for (const std::string& sentence : forecaster_.unanswered()) print_message(sentence);
  }

  kafbench::run::Deployment& deployment() override {
    forecaster_.feed().set_format(parser_.format());
    deployment_.pipeline = forecaster_.feed().save();
    return deployment_;
  }

  void check_last_step() override { forecaster_.model().check_last_step(); }

 private:
  void answer(std::span<const double> row) {
    const auto [prediction, fate, last_time] = forecaster_.take(row);
    fmt::print("{}\n", std::isnan(prediction) ? std::nan("") : prediction);
    if (fate == pipeline::Feed::Step::Fate::too_early && forecaster_.early_rows() == 1) {
      print_message(
          fmt::format("row {} is not a step later than the last one that the model has had, at {}, "
                      "so it gets nan",
                      forecaster_.rows(),
                      forecaster_.feed().has_calendar() ? datasets::format_time(last_time, true)
                                                        : fmt::to_string(last_time)));
    }
  }

  kafbench::run::Deployment deployment_;
  kafbench::run::Forecaster forecaster_;
  datasets::RecordParser parser_;
};

}  // namespace

std::unique_ptr<RowStream> record_stream(const StreamOptions& options,
                                         kafbench::run::Deployment loaded) {
  pipeline::Feed feed = kafbench::run::saved_feed(loaded, options.load);
  return std::make_unique<RecordStream>(std::move(loaded), std::move(feed));
}

}  // namespace kafbench::cli
