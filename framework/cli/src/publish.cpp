// A site is a folder for each report, under reports/, and an index that is made from all of them.
#include <fmt/format.h>

#include <base/checksum.hpp>
#include <base/names.hpp>
#include <cctype>
#include <datasets/files.hpp>
#include <reports/formats.hpp>
#include <reports/site.hpp>
#include <results/csv.hpp>
#include <results/json.hpp>
#include <results/privacy.hpp>

#include "commands.hpp"
#include "stored.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

// The checksum gives other results another address, and the same ones the same.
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
  return "reports/" + name + base::sha256(results::to_json(results)).substr(0, 10);
}

std::string address_of(const std::string& name) {
  std::string address;
  for (const unsigned char c : name)
    address += c < 128 && (std::isalnum(c) != 0 || c == '-') ? std::string(1, static_cast<char>(c))
                                                             : fmt::format("%{:02X}", c);
  return address;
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
      found.push_back({"reports/" + address_of(folder.path().filename()), read_results(folder)});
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

}  // namespace

ExitStatus publish(const PublishOptions& options) {
  std::vector<reports::SiteReport> added;
  for (const std::filesystem::path& run : options.runs) {
    results::Results results = read_results(run);
    results::remove_local_paths(results);
    added.push_back({folder_for(results), std::move(results)});
  }
  check_no_jekyll_site(options.site);
  std::vector<reports::SiteReport> all = read_site(options.site);
  const std::filesystem::path title_file = options.site / "reports/title.txt";
  std::string title = options.title;
  if (title.empty())
    title = exists(title_file) ? base::trim(datasets::read_bytes(title_file)) : "Results";

  try {
    for (const reports::SiteReport& report : added) {
      // results.json makes the folder count, so it comes last.
      save_files(options.site / report.folder,
                 {{"index.html", reports::render_html(report.results, "../../index.html")},
                  {"summary.csv", results::summary_csv(report.results)}});
      save_files(options.site / report.folder,
                 {{"results.json", results::to_json(report.results)}});
      if (std::ranges::count(all, report.folder, &reports::SiteReport::folder) == 0)
        all.push_back(report);
      print_line("Report: " + (options.site / report.folder / "index.html").string());
    }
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
