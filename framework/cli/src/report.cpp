#include <fmt/format.h>

#include <reports/formats.hpp>
#include <results/csv.hpp>
#include <results/json.hpp>
#include <results/merge.hpp>
#include <results/output_folder.hpp>

#include "commands.hpp"
#include "figure_files.hpp"
#include "standings.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

results::Results read_merged(const Folders& runs) {
  results::Results merged = read_results(runs.front());
  for (auto run = runs.begin() + 1; run != runs.end(); ++run) {
    results::Results next = read_results(*run);
    try {
      results::merge(merged, std::move(next));
    } catch (const std::invalid_argument& obstacles) {
      throw std::invalid_argument(
          fmt::format("{} cannot be compared with {}: {}", run->string(),
                      run == runs.begin() + 1 ? runs.front().string() : "the runs before it",
                      obstacles.what()));
    }
    // It was written of the first suite alone.
    merged.description = fmt::format("The results of {} suites, on the same data and protocol.",
                                     merged.executions.size());
  }
  return merged;
}

// Only an earlier merge can be made again at no cost.
void check_replaceable(const std::filesystem::path& folder, const Folders& runs) {
  const std::filesystem::path file = folder / "results.json";
  if (!std::filesystem::exists(file)) return;
  const bool is_input = std::ranges::any_of(
      runs, [&](const auto& run) { return equivalent(results_file(run), file); });
  if (is_input || read_results(file).executions.size() == 1)
    throw std::invalid_argument(
        fmt::format("the merge would replace {}; choose another --out", file.string()));
}

bool is_image(const std::string& format) {
  return format == "svg" || format == "png" || format == "pdf";
}

void check_prefix(const ReportOptions& options) {
  const std::string& prefix = options.prefix;
  if (prefix.empty()) return;
  if (options.format != "latex" && !is_image(options.format))
    throw std::invalid_argument("--prefix is for --format latex, svg, png or pdf");
  const auto is_plain = [](unsigned char c) { return c < 128 && std::isalnum(c) != 0; };
  if (!is_plain(prefix[0]) || prefix.size() > 100 ||
      !std::ranges::all_of(prefix, [&](char c) { return is_plain(c) || c == '-' || c == '_'; }))
    throw std::invalid_argument(fmt::format(
        "--prefix \"{}\" must start with a letter or a digit, and have only those, - and _, up to "
        "100, since it goes into the names of files and labels",
        prefix));
}

// It commits the files that are waiting in `files` too.
void write_report(const results::Results& results, const ReportOptions& options,
                  const std::filesystem::path& folder, results::OutputFolder& files) {
  const std::string& format = options.format;
  const std::string start = options.prefix.empty() ? "" : options.prefix + "-";
  if (format == "markdown") {
    const std::string text = reports::render_markdown(results);
    files.write("report.md", text);
    files.commit();
    print_text(text);
    print_message("Report: " + (folder / "report.md").string());
  } else if (format == "csv") {
    files.write("summary.csv", results::summary_csv(results));
    // A run's own has every sample, where results.json keeps the means of bins.
    if (!exists(folder / "curves.csv")) files.write("curves.csv", results::curves_csv(results));
    files.write_or_remove(results::signal_csvs(results));
    files.commit();
    print_line("Summary: " + (folder / "summary.csv").string());
  } else if (format == "latex") {
    for (const auto& [name, content] : reports::render_latex(results, options.prefix))
      files.write("latex/" + name, content);
    files.commit();
    print_line("Report: " + (folder / "latex" / (start + "report.tex")).string());
    print_line(
        "Run pdflatex and bibtex on it. Each table and figure has a file beside it, and "
        "kafbench.sty says how to use them in a paper.");
  } else if (is_image(format)) {
    const auto figures = figure_files(results, format);
    for (const auto& [name, content] : figures)
      files.write(fmt::format("figures/{}{}", start, name), content);
    files.commit();
    for (const auto& figure : figures)
      print_line((folder / "figures" / (start + figure.first)).string());
  } else {
    files.write("report.html", reports::render_html(results));
    files.commit();
    print_standings(results);
    print_line("Report: " + (folder / "report.html").string());
  }
}

}  // namespace

ExitStatus report(const ReportOptions& options) {
  check_prefix(options);
  results::Results results = read_merged(options.runs);
  if (!options.title.empty()) results.title = options.title;
  const bool merges = options.runs.size() > 1;
  std::filesystem::path folder =
      merges ? "out/merged" : results_file(options.runs[0]).parent_path();
  if (!options.out.empty()) folder = options.out;
  if (merges) check_replaceable(folder, options.runs);
  try {
    results::OutputFolder files(folder);
    if (merges) {
      files.write("results.json", results::to_json(results));
      files.write("summary.csv", results::summary_csv(results));
      files.write("curves.csv", results::curves_csv(results));
      files.write_or_remove(results::signal_csvs(results));
    }
    write_report(results, options, folder, files);
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  }
  return done;
}

}  // namespace kafbench::cli
