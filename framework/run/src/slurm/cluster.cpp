#include "cluster.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <datasets/files.hpp>
#include <sstream>

#include "command.hpp"
#include "spool.hpp"

namespace kafbench::run {
namespace {

std::optional<std::size_t> number_after(const std::string& text, std::string_view name) {
  const std::size_t at = text.find(name);
  if (at == std::string::npos) return std::nullopt;
  const std::size_t start = std::min(text.find_first_not_of(" =", at + name.size()), text.size());
  std::size_t number = 0;
  const bool found =
      std::from_chars(text.data() + start, text.data() + text.size(), number).ec == std::errc();
  return found ? std::optional(number) : std::nullopt;
}

bool has_any(const std::string& text, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(
      parts, [&](const char* part) { return text.find(part) != std::string::npos; });
}

std::string own_user() { return fmt::format("--user={}", getuid()); }

}  // namespace

Cluster::Cluster(const Options& options, const SlurmOptions& slurm)
    : options_(options),
      slurm_(slurm),
      name_("kafbench-" + datasets::sha256(slurm.folder.string()).substr(0, 12)) {
  const Reply config = run_command({"scontrol", "show", "config"});
  if (!config.succeeded) throw std::runtime_error("Slurm does not answer: " + config.errors);
  array_limit_ =
      std::min({number_after(config.output, "\nMaxArraySize").value_or(1001),
                number_after(config.output, "max_array_tasks").value_or(SIZE_MAX),
                (number_after(config.output, "\nMaxJobCount").value_or(10'000) + 1) / 2});
  if (array_limit_ == 0)
    throw std::runtime_error("this cluster has job arrays turned off (MaxArraySize is 0)");
}

bool Cluster::submit(std::size_t first, std::size_t count) {
  // Tasks are numbered from 0, since the array limit is on their numbers.
  std::vector<std::string> words{"sbatch", "--parsable", "--ntasks=1", "--no-requeue",
                                 "--output=/dev/null"};
  if (!slurm_.partition.empty()) words.push_back("--partition=" + slurm_.partition);
  if (!slurm_.time.empty()) words.push_back("--time=" + slurm_.time);
  if (const auto bytes = options_.limits.bytes)
    words.push_back(fmt::format("--mem={}M", (*bytes + (1U << 20U) - 1) >> 20U));
  words.insert(words.end(), slurm_.sbatch_options.begin(), slurm_.sbatch_options.end());
  words.insert(
      words.end(),
      {"--job-name=" + name_,
       fmt::format("--array=0-{}{}", count - 1,
                   options_.jobs > 0 ? fmt::format("%{}", options_.jobs) : ""),
       Spool(slurm_.folder).script(), slurm_.program, slurm_.folder, std::to_string(first)});
  const Reply reply = run_command(words);
  if (const auto job = number_after(reply.output, ""); reply.succeeded && job) {
    first_packs_[*job] = first;
    return true;
  }
  if (has_any(reply.errors, {"MaxSubmit", "GrpSubmit", "temporarily"})) return false;
  throw std::runtime_error("Slurm refused the job: " + reply.errors);
}

std::optional<std::map<std::size_t, Cluster::Task>> Cluster::tasks() const {
  const Reply reply = run_command({"squeue", "--noheader", "--array", "--all", "--states=all",
                                   own_user(), "--name=" + name_, "--format=%F %K %T %r"});
  if (!reply.succeeded) return std::nullopt;
  std::map<std::size_t, Task> found;
  std::istringstream lines(reply.output);
  for (std::string line; std::getline(lines, line);) {
    std::size_t job = 0;
    std::size_t index = 0;
    Task task{};
    if (!(std::istringstream(line) >> job >> index >> task.state >> task.reason) ||
        !first_packs_.contains(job))
      continue;
    task.is_over = has_any(task.state, {"COMPLETED", "CANCELLED", "FAIL", "TIMEOUT",
                                        "OUT_OF_MEMORY", "PREEMPTED", "DEADLINE", "REVOKED"});
    found[first_packs_.at(job) + index] = task;
  }
  return found;
}

bool Cluster::cancel_all() const {
  return run_command({"scancel", own_user(), "--name=" + name_}, true).succeeded;
}

// minutes, minutes:seconds, hours:minutes:seconds, or days-hours[:minutes[:seconds]].
std::optional<host::Seconds> parse_slurm_time(const std::string& text) {
  const std::array units{86400.0, 3600.0, 60.0, 1.0};
  std::size_t unit = std::ranges::count(text, ':') == 2 ? 1 : 2;
  if (text.find('-') != std::string::npos) unit = 0;
  std::istringstream fields(text);
  double seconds = 0;
  for (std::size_t number = 0; unit < units.size() && fields >> number; fields.ignore())
    seconds += static_cast<double>(number) * units.at(unit++);
  return seconds > 0 ? std::optional(host::Seconds(seconds)) : std::nullopt;
}

}  // namespace kafbench::run
