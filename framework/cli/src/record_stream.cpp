#include <fmt/format.h>

#include <deploy/forecaster.hpp>

#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

class RecordStream final : public RowStream {
 public:
  RecordStream(const StreamOptions& options, deploy::Deployment loaded)
      : model_(std::move(loaded)),
        forecaster_(model_),
        parser_(forecaster_.feed().format(), forecaster_.feed().columns(),
                forecaster_.feed().target_columns()) {
    parser_.prescribe(options.reading.decimal, options.reading.dates);
  }

  void take(std::string_view line) override {
    forecaster_.orient(parser_);
    parser_.parse(line, [this](std::span<const double> row) { answer(row); });
  }

  [[nodiscard]] bool has_rows() const override { return forecaster_.rows() > 0; }

  void print_counts() const override {
    for (const std::string& sentence : forecaster_.unanswered()) print_message(sentence);
  }

  deploy::LiveModel* model() override {
    forecaster_.feed().set_format(parser_.format());
    return &model_;
  }

 private:
  void answer(std::span<const double> row) {
    // A new series is ordered by its label.
    if (forecaster_.feed().has_new_key(row)) forecaster_.feed().set_format(parser_.format());
    print_answers(model_.deployment(), forecaster_.take(row));
    for (const std::string& remark : parser_.take_remarks())
      print_message(fmt::format("in row {}, {}", forecaster_.rows(), remark));
    for (const std::string& remark : forecaster_.take_remarks()) print_message(remark);
  }

  deploy::LiveModel model_;
  deploy::Forecaster forecaster_;
  datasets::RecordParser parser_;
};

}  // namespace

std::unique_ptr<RowStream> record_stream(const StreamOptions& options, deploy::Deployment loaded) {
  return std::make_unique<RecordStream>(options, std::move(loaded));
}

}  // namespace kafbench::cli
