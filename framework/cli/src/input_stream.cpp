#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <datasets/complex_text.hpp>
#include <datasets/row_parser.hpp>
#include <deploy/opening.hpp>
#include <settings/assignments.hpp>

#include "answer_writer.hpp"
#include "plugins.hpp"
#include "row_stream.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

constexpr std::size_t most_remarks = 5;

bool is_real_header(std::string_view line) try {
  return datasets::RowParser().parse(line) == datasets::RowParser::Kind::header;
} catch (const datasets::DataError&) {
  return false;
}

class InputStream final : public RowStream {
 public:
  InputStream(const StreamOptions& options, const host::Plugin& plugin,
              std::optional<deploy::Deployment> loaded)
      : options_(options),
        plugin_(plugin),
        given_(settings::read_assignments(options.assignments, plugin, "--set")) {
    parser_.set_missing(options.reading.missing);
    if (options.reading.decimal || options.reading.dates || options.thaws)
      throw std::invalid_argument(
          "--decimal, --dates and --learn are for a model from --save-model");
    if (loaded) {
      writer_.emplace(options, model_.emplace(std::move(*loaded)).deployment());
      return;
    }
    // A parameter that only complex values can use says what the first row will have to be.
    const bool is_complex =
        options.is_complex || !deploy::why_unsuited(plugin, given_, false).empty();
    check_scale_is_known(is_complex);
    if (options.dimension && is_complex == options.is_complex)
      start(*options.dimension, is_complex);
  }

  void take(std::string_view line) override {
    if (parse(line) == Kind::numbers) take_row();
  }

  // Until a row has shown what the model takes, the line has to wait.
  void pass_over() override {
    has_begun_ = true;
    ++rows_;
    ++blanks_;
    print_blanks();
  }

  [[nodiscard]] std::size_t rows() const override { return rows_; }

  void print_counts() const override {
    if (incomplete_ > 0)
      print_message(
          fmt::format("{} of {} rows had a missing input; they got nan, and were not learned",
                      incomplete_, rows_));
    if (absurd_ > most_remarks)
      print_message(fmt::format("{} of {} rows had such a value", absurd_, rows_));
    if (rows_ > 0 && learned_ == 0 && model_) {
      const deploy::Signature& own = signature();
      print_message(fmt::format("no row had {} after its {} inputs, so nothing was learned",
                                own.outputs == 1 ? "a target" : "all its targets", own.dimension));
    }
  }

  deploy::LiveModel* model() override { return model_ ? &*model_ : nullptr; }

 private:
  using Kind = datasets::RowParser::Kind;

  // Among other names, one such as "2J" is a name too.
  Kind parse(std::string_view line) {
    Kind kind = Kind::header;
    try {
      kind = parser_.parse(line);
    } catch (const datasets::DataError&) {
      if (has_begun_ || !is_real_header(line)) throw;
    }
    has_begun_ = has_begun_ || kind != Kind::nothing;
    return kind;
  }

  [[nodiscard]] const deploy::Signature& signature() const {
    return model_.value().deployment().signature;
  }

  void print_blanks() {
    for (; writer_ && blanks_ > 0; --blanks_) writer_->print_blank(rows_ + 1 - blanks_);
  }

  void take_row() {
    if (!has_answered_ && options_.load.empty()) settle_on_first_row();
    print_blanks();
    deploy::LiveModel& model = model_.value();
    const deploy::Signature& own = signature();
    const std::size_t fields = parser_.values().size();
    if (fields != own.dimension && fields != own.dimension + own.outputs) refuse_length(fields);
    gather(0, own.dimension, own.has_complex_inputs, inputs_);
    gather(own.dimension, fields, own.has_complex_targets, targets_);
    const std::uint64_t before = model.deployment().learned;
    incomplete_ += deploy::reply_to(model, inputs_, targets_, reply_) ? 0 : 1;
    learned_ += model.deployment().learned - before;
    has_answered_ = true;
    writer_.value().print({++rows_, targets_}, reply_);
    for (const std::string& remark : model.take_remarks()) {
      if (++absurd_ <= most_remarks) print_message(fmt::format("in row {}, {}", rows_, remark));
    }
  }

  // It gives what the options have left open: the dimension, and whether the values are complex.
  void settle_on_first_row() {
    const bool is_complex = options_.is_complex || !parser_.imaginary().empty();
    if (model_ && signature().is_complex() == is_complex) return;
    const std::size_t fields = parser_.values().size();
    const std::size_t outputs = options_.outputs.value_or(1);
    if (!options_.dimension && fields <= outputs) {
      throw datasets::DataError(
          outputs == 1
              ? "a row has inputs, then the target; if the first has no target, give --dimension"
              : fmt::format("a row has inputs, then {} targets; if the first has no targets, give "
                            "--dimension",
                            outputs));
    }
    check_scale_is_known(is_complex);
    start(options_.dimension.value_or(fields - outputs), is_complex);
  }

  [[nodiscard]] std::string model_name() const {
    return options_.load.empty() ? "the model" : options_.load.string();
  }

  [[noreturn]] void refuse_length(std::size_t fields) const {
    const deploy::Signature& own = signature();
    throw datasets::DataError(fmt::format(
        "this row has {} fields, but {} has dimension {}, so it takes that many inputs and "
        "perhaps {}",
        fields, model_name(), own.dimension,
        own.outputs == 1 ? "a target" : fmt::format("{} targets", own.outputs)));
  }

  // The numbers in some fields of the row. A real one is widened, and a complex one is never cut.
  void gather(std::size_t first, std::size_t end, bool is_complex,
              std::vector<double>& numbers) const {
    const std::span real = parser_.values();
    const std::span imaginary = parser_.imaginary();
    numbers.clear();
    for (std::size_t i = first; i < end; ++i) {
      const double part = imaginary.empty() ? 0 : imaginary[i];
      numbers.push_back(real[i]);
      if (is_complex) {
        numbers.push_back(std::isnan(real[i]) ? real[i] : part);
      } else if (std::abs(part) > 0) {
        throw datasets::DataError(
            fmt::format("field {} is {}, but {} takes a real number there; {}", i + 1,
                        datasets::complex_text({real[i], part}), model_name(),
                        options_.load.empty() ? "its first row was real, so give --complex"
                                              : "start a new model, with --complex"));
      }
    }
  }

  void start(std::size_t dimension, bool is_complex) try {
    if (const std::string reason = deploy::why_unsuited(plugin_, given_, is_complex);
        !reason.empty() && !is_complex)
      throw std::invalid_argument(
          fmt::format("{}: {}; if later rows are complex, give --complex", plugin_.id(), reason));
    const bool is_first = !model_;
    writer_.reset();
    model_.reset();
    model_.emplace(
        deploy::start(plugin_, {given_,
                                {dimension, options_.outputs.value_or(1), is_complex, is_complex},
                                options_.seed.value_or(1),
                                options_.scale}));
    writer_.emplace(options_, model_->deployment());
    if (is_first) tell_of_plugin();
  } catch (const host::ModelError& error) {
    throw std::invalid_argument(plugin_.id() + ": " + error.what());
  }

  void tell_of_plugin() const {
    for (const std::string& caution : plugin_.cautions()) print_message(caution);
    if (!options_.save.empty() && !plugin_.offers().state)
      throw std::invalid_argument(plugin_.why_unsaved());
    if (!options_.save.empty() && plugin_.source().findings.leaves_traces) {
      print_message(plugin_.id() +
                    " keeps something outside its object, as in a class attribute; that part will "
                    "not be saved");
    }
  }

  void check_scale_is_known(bool is_complex) const {
    if (options_.scale) {
      if (std::isfinite(*options_.scale) && *options_.scale > 0) return;
      throw std::invalid_argument("--scale must be a number above 0");
    }
    const host::Parameters& parameters = plugin_.parameters();
    std::string fixes;
    for (const std::size_t i :
         deploy::scale_followers(parameters, given_, is_complex && plugin_.takes_complex()))
      fixes += fmt::format(" --set {}=…", parameters[i].name);
    if (fixes.empty()) return;
    throw std::invalid_argument(fmt::format(
        "{} has defaults that follow the data's scale, which a stream cannot look ahead for. Give "
        "--scale with a typical distance between two inputs, or{}, or --load a saved model",
        plugin_.id(), fixes));
  }

  const StreamOptions& options_;
  const host::Plugin& plugin_;
  host::GivenValues given_;
  datasets::RowParser parser_{datasets::RowParser::Takes::complex_numbers};
  std::optional<deploy::LiveModel> model_;
  // The numbers of the latest row.
  std::vector<double> inputs_;
  std::vector<double> targets_;
  deploy::Reply reply_;
  std::optional<AnswerWriter> writer_;
  std::size_t blanks_ = 0;  // bad rows that are yet to be answered
  bool has_answered_ = false;

  bool has_begun_ = false;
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
