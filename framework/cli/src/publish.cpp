// A site is a folder for each report, under reports/, and an index that is made from all of them.
#include <fmt/format.h>

#include <base/checksum.hpp>
#include <base/names.hpp>
#include <cctype>
#include <datasets/files.hpp>
#include <reports/formats.hpp>
#include <reports/site.hpp>
#include <reports/wording.hpp>
#include <results/abridged.hpp>
#include <results/csv.hpp>
#include <results/json.hpp>
#include <results/privacy.hpp>

#include "commands.hpp"
#include "published_code.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// Other results get another address. The same ones keep theirs, whether or not they have their code
// or are abridged, and whichever release publishes them.
std::string identity_of(const results::Results& results) {
  std::string facts = results.title;
  for (const results::Execution& execution : results.executions)
    facts += fmt::format("\n{} {}", execution.created, execution.suite_name);
  for (const results::Dataset& dataset : results.datasets) {
    for (const results::Entry& entry : dataset.entries) {
      facts += fmt::format("\n{} {}", dataset.label, entry.label);
      for (const results::Run& run : entry.runs)
        facts += fmt::format(" {} {}", std::fmax(run.outcome.mse, 0), run.outcome.ns_per_sample);
    }
  }
  return base::sha256(facts).substr(0, 10);
}

std::string folder_for(const results::Results& results) {
  std::string name;
  for (const unsigned char c : results.title) {
    if (name.size() == 40) break;
    if (c < 128 && std::isalnum(c) != 0) {
      name += static_cast<char>(std::tolower(c));
    } else if (!name.empty() && !name.ends_with('-')) {
      name += '-';
    }
  }
  if (!name.empty() && !name.ends_with('-')) name += '-';
  return "reports/" + name + identity_of(results);
}

bool has_reports(const std::filesystem::path& site) {
  return std::ranges::any_of(
      std::filesystem::directory_iterator(site / "reports"),
      [](const auto& folder) { return exists(folder.path() / "results.json"); });
}

std::vector<reports::SiteReport> read_site(const std::filesystem::path& site) {
  const std::filesystem::path index = site / "index.html";
  if (exists(index) && datasets::read_bytes(index).find(reports::index_mark) == std::string::npos) {
    throw std::invalid_argument(
        fmt::format("{} is not kafbench's, and would be replaced; give --site a folder of its own",
                    index.string()));
  }
  if (const auto title = site / "reports/title.txt";
      exists(title) && !exists(index) && !has_reports(site)) {
    throw std::invalid_argument(
        fmt::format("{} is not kafbench's, and would be replaced; give --site a folder of its own",
                    title.string()));
  }
  std::vector<reports::SiteReport> found;
  if (!is_directory(site / "reports")) return found;
  for (const auto& folder : std::filesystem::directory_iterator(site / "reports")) {
    if (exists(folder.path() / "results.json"))
      found.push_back({"reports/" + folder.path().filename().string(), read_results(folder)});
  }
  return found;
}

// .nojekyll has GitHub Pages serve a folder as it is, which would switch a Jekyll site there off.
void check_no_jekyll_site(const std::filesystem::path& site) {
  if (exists(site / ".nojekyll")) return;
  for (const char* sign : {"_config.yml", "_config.yaml", "_config.toml", "_layouts", "_includes",
                           "_posts", "index.md", "index.markdown"}) {
    if (!exists(site / sign)) continue;
    throw std::invalid_argument(fmt::format(
        "{} holds a Jekyll site, for it has {}, and publishing there would switch that site off; "
        "give --site a folder of its own, such as {}",
        site.string(), sign, (site / "results").string()));
  }
}

// GitHub Pages runs Jekyll on Markdown even where nothing configures it.
bool has_markdown_pages(const std::filesystem::path& site) {
  if (!is_directory(site)) return false;
  const std::filesystem::recursive_directory_iterator files(
      site, std::filesystem::directory_options::skip_permission_denied);
  return std::ranges::any_of(files, [](const std::filesystem::path& file) {
    return file.extension() == ".md" || file.extension() == ".markdown";
  });
}

// A run, as it may be shown to all.
struct Publication {
  results::Results results;
  CodeFiles code;
};

Publication prepare(const std::filesystem::path& run, bool with_code) {
  Publication made{read_results(run)};
  if (with_code) made.code = gather_code(made.results, results_file(run).parent_path());
  for (results::Execution& execution : made.results.executions) {
    if (!with_code) execution.bundle.reset();
  }
  // A reader's TeX would run it.
  for (results::Dataset& dataset : made.results.datasets) {
    for (results::Entry& entry : dataset.entries) entry.styling.latex_label.clear();
    for (results::ReferenceLine& line : dataset.reference_lines) line.styling.latex_label.clear();
  }
  results::remove_local_paths(made.results);
  if (with_code) add_suites(made.results, made.code);
  return made;
}

std::string text_to_store(const results::Results& results, bool keeps_whole) {
  constexpr std::size_t most_bytes = 2'000'000;
  std::string whole = results::to_json(results);
  if (keeps_whole || whole.size() <= most_bytes) return whole;
  std::string abridged = results::to_abridged_json(results);
  print_message(
      fmt::format("results.json is abridged from {} to {}. Its scores are exact, and it merges; "
                  "--whole keeps all of it.",
                  reports::memory_size(static_cast<double>(whole.size())),
                  reports::memory_size(static_cast<double>(abridged.size()))));
  return abridged;
}

// What an earlier publication of the same run copied, and this one does not.
void withdraw_code(const std::filesystem::path& folder, const results::Results& earlier,
                   const CodeFiles& kept) {
  for (const std::string& path : published_paths(earlier)) {
    if (!kept.contains(path) && remove(folder / path))
      print_line("Removed: " + (folder / path).string());
  }
}

void add_report(const Publication& made, const PublishOptions& options,
                std::vector<reports::SiteReport>& all) {
  const std::string identity = identity_of(made.results);
  auto report = std::ranges::find_if(
      all, [&](const reports::SiteReport& one) { return identity_of(one.results) == identity; });
  if (report == all.end()) report = all.insert(report, {folder_for(made.results)});
  const std::filesystem::path folder = options.site / report->folder;
  withdraw_code(folder, report->results, made.code);
  for (const auto& [path, content] : made.code) {
    const std::filesystem::path file = folder / path;
    save_files(file.parent_path(), {{file.filename(), content}});
    print_line("Copied: " + file.string());
  }
  if (options.with_code) tell_of_omissions(made.results);
  // results.json makes the folder count, so it comes last.
  save_files(folder, {{"index.html", reports::render_html(made.results, "../../index.html")},
                      {"summary.csv", results::summary_csv(made.results)}});
  for (const auto& [name, content] : results::signal_csvs(made.results)) {
    if (!content.empty()) save_files(folder, {{name, content}});
  }
  save_files(folder, {{"results.json", text_to_store(made.results, options.keeps_whole)}});
  report->results = read_results(folder);
  print_line("Report: " + (folder / "index.html").string());
}

}  // namespace

ExitStatus publish(const PublishOptions& options) {
  std::vector<Publication> added;
  for (const std::filesystem::path& run : options.runs)
    added.push_back(prepare(run, options.with_code));
  check_no_jekyll_site(options.site);
  std::vector<reports::SiteReport> all = read_site(options.site);
  const std::filesystem::path title_file = options.site / "reports/title.txt";
  std::string title = options.title;
  if (title.empty())
    title = exists(title_file) ? base::trim(datasets::read_bytes(title_file)) : "Results";

  try {
    for (const Publication& made : added) add_report(made, options, all);
    for (reports::SiteReport& report : all) report.folder = reports::address_of(report.folder);
    if (!exists(options.site / ".nojekyll") && !has_markdown_pages(options.site))
      save_files(options.site, {{".nojekyll", ""}});
    save_files(options.site, {{"reports/title.txt", title + '\n'},
                              {"index.html", reports::render_index(title, std::move(all))}});
  } catch (const std::system_error& error) {
    print_message(error.what());
    return not_saved;
  }
  print_line("Site: " + (options.site / "index.html").string());
  return done;
}

}  // namespace kafbench::cli
