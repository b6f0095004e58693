#include <fmt/format.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <base/folders.hpp>
#include <fstream>
#include <results/json.hpp>
#include <results/output_folder.hpp>
#include <sstream>

namespace kafbench::results {
namespace {

namespace fs = std::filesystem;

constexpr const char* record_name = ".kafbench-outputs";
constexpr std::size_t checksum_length = 64;

std::string text_of(const fs::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored)) return "";
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator(file), {}};
}

bool holds_results(const fs::path& path) try {
  return !from_json(text_of(path), path.string()).executions.empty();
} catch (const std::exception&) {
  return false;
}

// The user may since have put a file of their own under one of the old names.
bool looks_like_ours(const fs::path& path) {
  if (path.extension() != ".csv") return text_of(path).find("kafbench") != std::string::npos;
  std::string header;
  if (std::error_code ignored; is_regular_file(path, ignored))
    std::getline(std::ifstream(path), header);
  return header.starts_with("dataset,label,");
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder, std::vector<fs::path> inputs)
    : folder_(std::move(folder)), inputs_(std::move(inputs)) {
  read_record();
}

void OutputFolder::read_record() {
  record_.clear();
  std::istringstream lines(text_of(folder_ / record_name));
  for (std::string line; std::getline(lines, line);) {
    if (line.size() > checksum_length + 2)
      record_.emplace(line.substr(checksum_length + 2), line.substr(0, checksum_length));
  }
  const Entry results = entry_for("results.json");
  if (!results.second.empty() && !record_.contains(results) &&
      holds_results(folder_ / results.first))
    adopt_older_run();
}

void OutputFolder::adopt_older_run() {
  const Entry results = *record_.insert(entry_for("results.json")).first;
  record_.insert(entry_for(fmt::format("winner-{}.model", results.second.substr(0, 8))));
  for (const char* name :
       {"summary.csv", "curves.csv", "predictions.csv", "report.html", "report.md"}) {
    if (looks_like_ours(folder_ / name)) record_.insert(entry_for(name));
  }
  if (!looks_like_ours(folder_ / "latex/kafbench.sty")) return;
  for (const fs::directory_entry& file : fs::directory_iterator(folder_ / "latex"))
    record_.insert(entry_for("latex" / file.path().filename()));
}

// Its checksum is empty if it is no regular file.
OutputFolder::Entry OutputFolder::entry_for(const std::string& name) const {
  std::error_code ignored;
  return {name,
          is_regular_file(folder_ / name, ignored) ? base::sha256_of_file(folder_ / name) : ""};
}

bool OutputFolder::is_input(const std::string& name) const {
  return std::ranges::any_of(inputs_, [&](const fs::path& input) {
    std::error_code ignored;
    return equivalent(input, folder_ / name, ignored);
  });
}

void OutputFolder::check(const std::string& name) const {
  const Entry entry = entry_for(name);
  if (entry.second.empty() || (record_.contains(entry) && !is_input(name))) return;
  const char* cause = "was not written by kafbench";
  if (std::ranges::count(record_, name, &Entry::first) > 0)
    cause = "has changed since kafbench wrote it";
  if (is_input(name)) cause = "is an input of this run";
  throw std::invalid_argument(
      fmt::format("{} {}, so it will not be replaced; write to another folder, or move that file",
                  (folder_ / name).string(), cause));
}

base::AtomicFile& OutputFolder::open(const std::string& name) {
  check(name);
  base::make_folder((folder_ / name).parent_path());
  files_.erase(name);
  return files_.try_emplace(name, folder_ / name).first->second;
}

void OutputFolder::write(const std::string& name, std::string_view content) {
  if (const Entry entry = entry_for(name); entry.second == base::sha256(content)) {
    record_.insert(entry);
  } else {
    open(name).write(content);
  }
}

void OutputFolder::write_or_remove(const std::map<std::string, std::string>& files) {
  for (const auto& [name, content] : files) {
    if (content.empty()) {
      unwanted_.insert(name);
    } else {
      write(name, content);
    }
  }
}

void OutputFolder::copy(const std::string& name, const fs::path& source) {
  if (const Entry entry = entry_for(name); entry.second == base::sha256_of_file(source)) {
    record_.insert(entry);
    return;
  }
  base::AtomicFile& file = open(name);
  std::ifstream bytes(source, std::ios::binary);
  for (std::string block(1 << 16, 0); bytes.read(block.data(), std::ssize(block)).gcount() > 0;)
    file.write(std::string_view(block).substr(0, bytes.gcount()));
}

// The record comes first, and has both the old checksum and the new, so a crash disowns no file.
void OutputFolder::commit() {
  const std::set<Entry> known = record_;
  read_record();  // another run may have written here meanwhile
  record_.insert(known.begin(), known.end());
  for (auto& [name, file] : files_) {
    check(name);
    const Entry old = entry_for(name);
    std::erase_if(record_,
                  [&](const Entry& entry) { return entry.first == old.first && entry != old; });
    record_.emplace(name, file.checksum());
  }
  base::AtomicFile record(folder_ / record_name);
  for (const auto& [name, checksum] : record_) {
    if (!checksum.empty()) record.write(fmt::format("{}  {}\n", checksum, name));
  }
  record.commit();
  for (auto& [name, file] : files_) file.commit();
  files_.clear();
  for (const std::string& name : unwanted_) remove(name);
  unwanted_.clear();
}

bool OutputFolder::holds(const std::string& start) const {
  return std::ranges::any_of(record_, [&](const Entry& entry) {
    std::error_code ignored;
    return entry.first.starts_with(start) && exists(folder_ / entry.first, ignored);
  });
}

bool OutputFolder::remove(const std::string& name) {
  const Entry entry = entry_for(name);
  return !entry.second.empty() && record_.contains(entry) && !is_input(name) &&
         fs::remove(folder_ / name);
}

}  // namespace kafbench::results
