#include "published_code.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <base/checksum.hpp>
#include <datasets/files.hpp>
#include <reports/site.hpp>
#include <suite/suite.hpp>

#include "plugins.hpp"
#include "terminal.hpp"

namespace kafbench::cli {
namespace {

namespace fs = std::filesystem;
using results::Bundle;

// A path stands in quotes, perhaps with a class after it.
std::string with_moves_in_toml(std::string text, const Bundle& bundle) {
  for (const auto& [written, place] : bundle.moves) {
    for (const char quote : {'"', '\''}) {
      const std::string start = quote + written;
      for (auto at = text.find(start); at != std::string::npos; at = text.find(start, at + 1)) {
        const char next = text[at + start.size()];
        if (next == quote || next == ':') text.replace(at + 1, written.size(), place);
      }
    }
  }
  return text;
}

std::string with_moves_in_argument(const std::string& argument, const Bundle& bundle) {
  const suite::Newcomer newcomer(argument);
  for (const auto& [written, place] : bundle.moves) {
    if (newcomer.name == written || newcomer.name.starts_with(written + ':'))
      return argument.substr(0, argument.size() - newcomer.name.size()) + place +
             newcomer.name.substr(written.size());
  }
  return argument;
}

// Results may come from anyone, so they cannot send a file out of its folder.
std::string path_in_report(std::size_t execution, const fs::path& place) {
  if (place.is_absolute() || !place.has_filename() || std::ranges::count(place, "..") > 0)
    throw std::invalid_argument(
        fmt::format("the results put a file at \"{}\", outside their folder", place.string()));
  return reports::code_folder(execution) / place;
}

std::string read_as_it_ran(const fs::path& path, const std::string& checksum) {
  std::error_code ignored;
  const bool is_there = is_regular_file(path, ignored);
  std::string content = is_there ? datasets::read_bytes(path) : "";
  if (is_there && base::sha256(content) == checksum) return content;
  throw std::invalid_argument(
      fmt::format("{} {} since the run, so a reader would not get these results; run the suite "
                  "again, or publish "
                  "without --with-code",
                  path.string(), is_there ? "has changed" : "has gone"));
}

void add(const std::string& path, const std::string& content, CodeFiles& files) {
  if (files.try_emplace(path, content).first->second != content)
    throw std::invalid_argument(fmt::format(
        "two different files would both be published as {}; put them in folders beside the suite, "
        "and run it again",
        path));
}

}  // namespace

CodeFiles gather_code(results::Results& results, const fs::path& folder) {
  CodeFiles files;
  for (std::size_t i = 0; i < results.executions.size(); ++i) {
    results::Execution& execution = results.executions[i];
    if (!execution.bundle && std::ranges::any_of(execution.plugins, [](const auto& plugin) {
          return plugin.second.is_interpreted();
        }))
      throw std::invalid_argument(fmt::format(
          "the results in {} do not say where the code of {} is, since they are older or were "
          "published without it; run the suite again",
          folder.string(), execution.suite_name));
    Bundle& bundle = execution.bundle ? *execution.bundle : execution.bundle.emplace();
    if (bundle.is_published)
      std::erase_if(bundle.files, [](auto& file) { return file.checksum.empty(); });
    for (Bundle::File& file : bundle.files) {
      const std::string path = path_in_report(i, file.place);
      std::string content =
          read_as_it_ran(bundle.is_published ? folder / path : fs::path(file.path), file.checksum);
      if (suite::Newcomer("./" + file.place).is_file_of_algorithms())
        content = with_moves_in_toml(content, bundle);
      file = {file.place, "", base::sha256(content)};
      add(path, content, files);
    }
    execution.suite_text = with_moves_in_toml(execution.suite_text, bundle);
    for (std::string& argument : execution.added)
      argument = with_moves_in_argument(argument, bundle);
    bundle.moves.clear();
    bundle.is_published = true;
  }
  return files;
}

void add_suites(results::Results& results, CodeFiles& files) {
  for (std::size_t i = 0; i < results.executions.size(); ++i) {
    results::Execution& execution = results.executions[i];
    add(path_in_report(i, execution.suite_name), execution.suite_text, files);
    if (auto& bundle = execution.bundle)
      bundle->files.insert(bundle->files.begin(), {execution.suite_name});
  }
}

std::vector<std::string> published_paths(const results::Results& results) {
  std::vector<std::string> paths;
  for (std::size_t i = 0; i < results.executions.size(); ++i) {
    const Bundle bundle = results.executions[i].bundle.value_or(Bundle());
    for (const Bundle::File& file : bundle.files) {
      if (bundle.is_published) paths.push_back(path_in_report(i, file.place));
    }
  }
  return paths;
}

void tell_of_omissions(const results::Results& results) {
  const host::Registry shipped = load_plugins({});
  for (const results::Execution& execution : results.executions) {
    const Bundle bundle = execution.bundle.value_or(Bundle());
    if (!bundle.data.empty())
      print_message(fmt::format("data files are never copied, and a reader needs these: {}",
                                fmt::join(bundle.data, ", ")));
    for (const auto& [id, plugin] : execution.plugins) {
      const std::string source = fmt::format("{0}/{0}.cpp", id);
      if (!plugin.is_interpreted() && shipped.find(id) == nullptr &&
          std::ranges::count(bundle.files, source, &Bundle::File::place) == 0)
        print_message(fmt::format(
            "{} is compiled, and its source was not where new-plugin puts it, so it is not copied",
            id));
    }
  }
}

}  // namespace kafbench::cli
