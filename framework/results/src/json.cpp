#include <base/json_fields.hpp>
#include <results/fields.hpp>
#include <results/json.hpp>

#include "consistency.hpp"
#include "packing.hpp"

namespace kafbench::results {
namespace {

// The first execution stands at the top of the file, and any others under "merged".
struct ResultsFile {
  Results& results;
  Execution first;
  std::vector<Execution> others;
  int version = format_version;
};

void fields(auto& field, ResultsFile& file) {
  field("format_version", file.version);
  fields(field, file.first);
  field("title", file.results.title);
  field("description", file.results.description);
  field("merged", Later{file.others});
  field("datasets", file.results.datasets);
}

void write_file(const Results& results, base::JsonWriter writer) {
  const std::vector<Execution>& all = results.executions;
  // NOLINTNEXTLINE: fields() serves reading too
  writer.write(ResultsFile{const_cast<Results&>(results), all.at(0), {all.begin() + 1, all.end()}});
}

}  // namespace

void write_json(const Results& results, const std::function<void(std::string_view)>& put) {
  write_file(results, base::JsonWriter(put));
  put("\n");
}

std::string to_sparse_json(const Results& results) {
  std::string text;
  const std::function put = [&](std::string_view piece) { text += piece; };
  write_file(results, base::JsonWriter(put, base::JsonWriter::Blanks::left_out));
  return text + '\n';
}

std::string to_json(const Results& results) {
  std::string text;
  write_json(results, [&](std::string_view piece) { text += piece; });
  return text;
}

Results from_json(std::string_view text, std::string_view origin) try {
  Results results;
  ResultsFile file{results};
  base::read_versioned(text, format_version, file);
  results.executions = std::move(file.others);
  results.executions.insert(results.executions.begin(), std::move(file.first));
  for (Dataset& dataset : results.datasets) std::ranges::for_each(dataset.entries, unpack_curves);
  check_consistency(results);
  return results;
} catch (const std::invalid_argument& error) {
  throw std::runtime_error(fmt::format("{}: {}", origin, error.what()));
}

}  // namespace kafbench::results
