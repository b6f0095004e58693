#include <workers/identity.hpp>

#include <base/checksum.hpp>
#include <os/code.hpp>

#include "wire.hpp"

namespace kafbench::workers {
namespace {

template <class T>
std::string checksum_of_numbers(const std::vector<T>& numbers) {
  return base::sha256({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(T)});
}

}  // namespace

const std::string& Identifier::file(const std::filesystem::path& path) {
  std::string& checksum = files_[path];
  if (checksum.empty()) checksum = base::sha256_of_file(path);
  return checksum;
}

const std::string& Identifier::program() { return file(os::own_program()); }

const std::string& Identifier::own_code(const host::Plugin& plugin) {
  std::string& checksum = own_code_[&plugin];
  if (checksum.empty()) checksum = base::sha256(plugin.checksum() + plugin.circumstances());
  return checksum;
}

const std::string& Identifier::plugin(const host::Plugin& plugin) {
  std::string& checksum = plugins_[&plugin];
  if (!checksum.empty()) return checksum;
  std::string all = own_code(plugin);
  for (const std::filesystem::path& path : plugin.needed_files()) all += file(path);
  return checksum = base::sha256(all);
}

template <class Checksum>
const std::string& Identifier::data(const std::shared_ptr<const void>& shared,
                                    const Checksum& checksum) {
  if (data_.size() > data_limit_) {
    std::erase_if(data_, [](const auto& entry) { return entry.first.expired(); });
    data_limit_ = 2 * data_.size() + 64;
  }
  const auto [entry, is_new] = data_.try_emplace(shared);
  if (is_new) entry->second = checksum();
  return entry->second;
}

Identity Identifier::identify(const Work& work) {
  const trial::Task& task = task_of(work);
  const pipeline::Samples* test = test_samples_of(work);
  const pipeline::Arrivals& arrivals = task.samples->arrivals();
  const auto table_of = [&](const pipeline::Samples& samples) {
    return data(samples.table(), [&] {
      std::string all;
      for (const datasets::Column& column : samples.table()->columns)
        all += checksum_of_numbers(column.values) +
               (column.is_complex() ? 'j' + checksum_of_numbers(column.imaginary) : "");
      return base::sha256(all);
    });
  };
  const auto rows_of = [&](const pipeline::Samples& samples) {
    return data(samples.rows(), [&] { return checksum_of_numbers(*samples.rows()); });
  };
  return {
      .program = program(),
      .plugin = plugin(*task.plugin),
      .instruction_set = task.plugin->instruction_set(),
      .table = table_of(*task.samples),
      .rows = rows_of(*task.samples),
      .arrivals = arrivals ? data(arrivals, [&] { return checksum_of_numbers(*arrivals); }) : "",
      .layout = task.samples->layout(),
      .known = task.samples->known(),
      .test_table = test != nullptr ? table_of(*test) : "",
      .test_rows = test != nullptr ? rows_of(*test) : ""};
}

std::string cache_key(const Identity& identity, const Work& work) {
  const trial::Task& task = task_of(work);
  return base::sha256(encode(identity, work, task.plugin->meaning(task.values)));
}

}  // namespace kafbench::workers
