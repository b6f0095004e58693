#include <fmt/format.h>

#include <deploy/forecaster.hpp>

#include "answer_writer.hpp"
#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

datasets::RecordFormat with_missing(datasets::RecordFormat format,
                                    const std::vector<std::string>& codes) {
  for (const std::string& code : codes) {
    if (std::ranges::count(format.missing, code) == 0) format.missing.push_back(code);
  }
  return format;
}

class RecordStream final : public RowStream {
 public:
  RecordStream(const StreamOptions& options, deploy::Deployment loaded)
      : model_(std::move(loaded)),
        forecaster_(model_),
        writer_(options, model_.deployment()),
        parser_(with_missing(forecaster_.feed().format(), options.reading.missing),
                forecaster_.feed().columns(), forecaster_.feed().target_columns()) {
    parser_.prescribe(options.reading.decimal, options.reading.dates);
    parser_.spare_forecasts(forecaster_.feed().past_inputs());
    if (options.thaws) model_.deployment().thaw();
  }

  void take(std::string_view line) override {
    forecaster_.orient(parser_);
    parser_.parse(line, [this](std::span<const double> row) { answer(row); });
  }

  // Without a time, it still takes a step, or every lag across it would be one short.
  void pass_over() override {
    forecaster_.pass_over();
    writer_.print_blank(rows());
  }

  [[nodiscard]] std::size_t rows() const override { return forecaster_.rows(); }

  void print_counts() const override {
    for (const std::string& sentence : forecaster_.unanswered()) print_message(sentence);
  }

  deploy::LiveModel* model() override {
    writer_.start();
    forecaster_.set_format(parser_.format());
    return &model_;
  }

 private:
  void answer(std::span<const double> row) {
    // A new series is ordered by its label.
    if (forecaster_.feed().has_new_key(row)) forecaster_.set_format(parser_.format());
    const deploy::Reply& reply = forecaster_.take(row);
    forecaster_.feed().read_targets(row, targets_);
    writer_.print({rows(), targets_, row}, reply);
    for (const std::string& remark : parser_.take_remarks())
      print_message(fmt::format("in row {}, {}", forecaster_.rows(), remark));
    for (const std::string& remark : forecaster_.take_remarks()) print_message(remark);
  }

  deploy::LiveModel model_;
  deploy::Forecaster forecaster_;
  AnswerWriter writer_;
  datasets::RecordParser parser_;
  std::vector<double> targets_;
};

}  // namespace

std::unique_ptr<RowStream> record_stream(const StreamOptions& options, deploy::Deployment loaded) {
  return std::make_unique<RecordStream>(options, std::move(loaded));
}

}  // namespace kafbench::cli
