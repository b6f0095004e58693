#pragma once

#include <deploy/reply.hpp>

#include "commands.hpp"

namespace kafbench::cli {

/// Prints a line for each row of a stream: its bare predictions, or CSV with the columns asked for.
class AnswerWriter {
 public:
  /// For --columns.
  static std::vector<std::string> column_names();

  /// It gives the model intervals if they are wanted. Throws std::invalid_argument for a column
  /// that it cannot have.
  AnswerWriter(const StreamOptions& options, deploy::Deployment& deployment);

  /// Prints the header, if there is one and it has not yet been printed.
  void start();

  /// What a row had.
  struct Row {
    std::size_t number;
    std::span<const double> targets;  ///< for each output; empty if it has none
    std::span<const double> cells;    ///< as a pipeline takes them; empty without one
  };

  void print(const Row& row, const deploy::Reply& reply);

  /// For one that could not be read.
  void print_blank(std::size_t number);

 private:
  // Those from `target` on come once for each target.
  enum class Column {
    row,
    time,
    series,
    lead,
    stand_in,
    target,
    prediction,
    lower,
    upper,
    alarm,
    label
  };

  void check(Column column) const;
  [[nodiscard]] const datasets::Spelling& spelling_of(std::size_t target) const;
  [[nodiscard]] std::string row_field(Column column, const Row& row,
                                      const deploy::Reply& reply) const;
  void add_target_field(Column column, std::size_t target, const Row& row,
                        const deploy::Reply& reply);
  void add_value(const deploy::TargetState& target, std::span<const double> numbers);

  const deploy::Deployment& deployment_;
  const pipeline::Feed* feed_;  // may be null
  std::vector<Column> columns_;
  bool owes_header_;
  std::string line_;
};

}  // namespace kafbench::cli
