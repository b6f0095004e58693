// What stands behind a kafbench_model. Its calls throw, and model.cpp turns that into a status.
#pragma once

#include <kafbench/model.h>

#include <deploy/forecaster.hpp>
#include <deque>

namespace kafbench::library {

class ServedModel {
 public:
  ServedModel(const std::filesystem::path& path, const std::vector<std::filesystem::path>& folders);

  /// Throws std::invalid_argument or datasets::DataError before it takes the row, and else
  /// deploy::Broken.
  void take(std::span<const kafbench_cell> cells, std::span<kafbench_answer> answers);
  void save(const std::filesystem::path& path);

  void thaw() { model_.deployment().thaw(); }

  /// Null if there is none.
  const char* next_remark();

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }

  [[nodiscard]] const std::vector<std::string>& targets() const { return targets_; }

  [[nodiscard]] const std::string& task() const { return task_; }

 private:
  struct Column {
    std::string name;
    bool is_read = false;
    bool is_required = false;
    bool is_complex = false;
    bool has_dates = false;
    std::size_t given_in = 0;  // the call that last gave it
  };

  ServedModel(const std::string& bytes, const std::filesystem::path& path,
              const std::vector<std::filesystem::path>& folders);

  void lay_out_records();
  void lay_out_samples();
  std::size_t column_of(const kafbench_cell& cell, std::size_t place);
  void read(std::span<const kafbench_cell> cells);
  const deploy::Reply& reply();
  void check_unbroken() const;

  std::vector<std::string> remarks_;
  std::shared_ptr<const host::Plugin> plugin_;
  deploy::LiveModel model_;
  std::optional<deploy::Forecaster> forecaster_;  // if it has a pipeline
  std::unique_ptr<datasets::RecordParser> parser_;
  std::vector<Column> all_;
  std::vector<std::string> columns_;
  std::vector<std::string> targets_;
  std::string task_;
  std::vector<std::size_t>
      last_columns_;  // of the cells of the call before, which mostly come again
  std::size_t calls_ = 0;
  double zone_ = 0;  // of the last time that had one
  std::vector<double> row_;
  std::vector<double> numbers_;  // without a pipeline, the input and then the targets
  deploy::Reply reply_;
  std::string remark_;
  std::string fault_;
};

}  // namespace kafbench::library
