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

  [[nodiscard]] bool has_rows() const override { return rows_ > 0; }

  void print_counts() const override {
    if (incomplete_ > 0)
      print_message(fmt::format(
          "{} of {} rows lacked a time or an input, or came too soon after a gap; they got nan",
          incomplete_, rows_));
    if (early_ > 0)
      print_message(
          fmt::format("{} of {} rows were not a step later than the last one of their series; they "
                      "got nan, and were "
                      "not learned",
                      early_, rows_));
  }

  kafbench::run::Deployment& deployment() override {
    deployment_.pipeline = forecaster_.feed().save(parser_.format());
    return deployment_;
  }

  void check_last_step() override { forecaster_.model().check_last_step(); }

 private:
  void answer(std::span<const double> row) {
    const auto [prediction, fate, last_time] = forecaster_.take(row);
    fmt::print("{}\n", std::isnan(prediction) ? std::nan("") : prediction);
    ++rows_;
    if (fate != pipeline::Feed::Step::Fate::too_early) {
      incomplete_ += std::isnan(prediction) ? 1 : 0;
    } else if (early_++ == 0) {
      print_message(
          fmt::format("row {} is not a step later than the last one that the model has had, at {}, "
                      "so it gets nan",
                      rows_,
                      forecaster_.feed().has_calendar() ? datasets::format_time(last_time, true)
                                                        : fmt::to_string(last_time)));
    }
  }

  kafbench::run::Deployment deployment_;
  kafbench::run::Forecaster forecaster_;
  datasets::RecordParser parser_;
  std::size_t rows_ = 0;
  std::size_t incomplete_ = 0;
  std::size_t early_ = 0;
};

}  // namespace

std::unique_ptr<RowStream> record_stream(const StreamOptions& options,
                                         kafbench::run::Deployment loaded) {
  try {
    pipeline::Feed feed(loaded.pipeline);
    if (feed.layout().dimension() != loaded.dimension)
      throw std::runtime_error("its pipeline is for another dimension");
    return std::make_unique<RecordStream>(std::move(loaded), std::move(feed));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(
        fmt::format("cannot load {}: {}", options.load.string(), error.what()));
  }
}

}  // namespace kafbench::cli
