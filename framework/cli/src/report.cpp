#include <datasets/files.hpp>
#include <reports/html.hpp>
#include <results/atomic_file.hpp>
#include <results/json.hpp>

#include "commands.hpp"
#include "standings.hpp"
#include "terminal.hpp"

namespace kafbench::cli {

ExitStatus report(const std::filesystem::path& run_folder) {
  const std::filesystem::path source =
      std::filesystem::is_regular_file(run_folder) ? run_folder : run_folder / "results.json";
  const std::filesystem::path directory = source.parent_path();
  const results::Results results = results::from_json(
      datasets::decode_text(datasets::read_bytes(source), source.string()), source.string());
  results::AtomicFile page(directory / "report.html");
  page.write(reports::render_html(results));
  page.commit();
  print_standings(results);
  print_line("Report: " + (directory / "report.html").string());
  return done;
}

}  // namespace kafbench::cli
