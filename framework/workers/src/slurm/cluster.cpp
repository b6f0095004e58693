#include "cluster.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <base/checksum.hpp>
#include <base/names.hpp>
#include <charconv>
#include <cstdlib>
#include <sstream>

#include "command.hpp"
#include "spool.hpp"

namespace kafbench::workers {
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

// As sbatch takes them: from its last --clusters or -M, or else from its environment.
std::set<std::string> chosen_clusters(const std::vector<std::string>& options) {
  std::string list;
  for (const char* variable : {"SLURM_CLUSTERS", "SBATCH_CLUSTERS"}) {
    if (const char* value = std::getenv(variable)) list = value;
  }
  for (std::size_t i = 0; i < options.size(); ++i) {
    const std::string& option = options[i];
    const std::string name = option.substr(0, option.find('='));
    if (name == "--clusters" || name == "--cluster" || option == "-M") {
      const bool has_value = name.size() < option.size();
      if (has_value || i + 1 < options.size())
        list = has_value ? option.substr(name.size() + 1) : options[i + 1];
    } else if (option.starts_with("-M")) {
      list = base::trim(std::string_view(option).substr(2));
    }
  }
  std::set<std::string> clusters;
  std::istringstream names(list);
  for (std::string name; std::getline(names, name, ',');) clusters.insert(name);
  if (clusters.empty()) clusters.emplace();
  return clusters;
}

// The other commands look at the local cluster unless they are told.
std::vector<std::string> on_cluster(const std::string& cluster, std::vector<std::string> words) {
  if (!cluster.empty()) words.insert(words.begin() + 1, "--clusters=" + cluster);
  return words;
}

std::size_t array_limit_of(const std::string& cluster) {
  // scontrol can ask only one cluster.
  const Reply config =
      run_command(on_cluster(cluster == "all" ? "" : cluster, {"scontrol", "show", "config"}));
  if (!config.succeeded) throw std::runtime_error("Slurm does not answer: " + config.errors);
  return std::min({number_after(config.output, "\nMaxArraySize").value_or(1001),
                   number_after(config.output, "max_array_tasks").value_or(SIZE_MAX),
                   (number_after(config.output, "\nMaxJobCount").value_or(10'000) + 1) / 2});
}

}  // namespace

Cluster::Cluster(const Options& options, const SlurmOptions& slurm)
    : options_(options),
      slurm_(slurm),
      name_("kafbench-" + base::sha256(slurm.folder.string()).substr(0, 12)),
      clusters_(chosen_clusters(slurm.sbatch_options)) {
  for (const std::string& cluster : clusters_)
    array_limit_ = std::min(array_limit_, array_limit_of(cluster));
  if (array_limit_ == 0)
    throw std::runtime_error("this cluster has job arrays turned off (MaxArraySize is 0)");
}

std::optional<std::string> Cluster::submit(std::size_t first, std::size_t count) {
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
  // The last line is "JOB" or "JOB;CLUSTER". A site's wrapper may print others before it.
  const std::string answer = reply.output.substr(reply.output.rfind('\n') + 1);
  if (const auto job = number_after(answer, ""); reply.succeeded && job) {
    const std::size_t mark = answer.find(';');
    const std::string cluster =
        mark == std::string::npos ? *clusters_.begin() : answer.substr(mark + 1);
    clusters_.insert(cluster);
    first_packs_[cluster][*job] = first;
    return std::nullopt;
  }
  if (has_any(reply.errors, {"MaxSubmit", "GrpSubmit", "temporarily"})) return reply.errors;
  throw std::runtime_error("Slurm refused the job: " + reply.errors);
}

bool Cluster::user_has_no_jobs() const {
  return std::ranges::all_of(clusters_, [](const std::string& cluster) {
    const Reply reply = run_command(
        on_cluster(cluster, {"squeue", "--noheader", "--all", own_user(), "--format=job %F"}));
    return reply.succeeded && reply.output.find("job ") == std::string::npos;
  });
}

std::optional<std::map<std::size_t, Cluster::Task>> Cluster::tasks() const {
  std::map<std::size_t, Task> found;
  for (const auto& [cluster, first_packs] : first_packs_) {
    const Reply reply =
        run_command(on_cluster(cluster, {"squeue", "--noheader", "--array", "--all", "--states=all",
                                         own_user(), "--name=" + name_, "--format=%F %K %T %r"}));
    if (!reply.succeeded) return std::nullopt;
    std::istringstream lines(reply.output);
    for (std::string line; std::getline(lines, line);) {
      std::size_t job = 0;
      std::size_t index = 0;
      Task task{};
      std::istringstream fields(line);
      if (!(fields >> job >> index >> task.state) || !first_packs.contains(job)) continue;
      std::getline(fields >> std::ws, task.reason);
      task.is_over = has_any(task.state, {"COMPLETED", "CANCELLED", "FAIL", "TIMEOUT",
                                          "OUT_OF_MEMORY", "PREEMPTED", "DEADLINE", "REVOKED"});
      found[first_packs.at(job) + index] = task;
    }
  }
  return found;
}

bool Cluster::cancel_all() const {
  bool all_answered = true;
  for (const std::string& cluster : clusters_) {
    all_answered &=
        run_command(on_cluster(cluster, {"scancel", own_user(), "--name=" + name_}), true)
            .succeeded;
  }
  return all_answered;
}

// Slurm has some two hundred reasons, so it is the ordinary ones that are listed.
std::string describe_wait(const std::string& reason) {
  for (const char* ordinary :
       {"", "None", "Priority", "Resources", "JobArrayTaskLimit", "Prolog", "Cleaning"}) {
    if (reason == ordinary) return "";
  }
  const bool is_for_good =
      has_any(reason, {"Partition", "PerJob", "PerNode", "Invalid", "NotAllowed", "QOSMin",
                       "BadConstraints", "NeverSatisfied", "Held"});
  return fmt::format(
      "Slurm {}: {}",
      is_for_good ? "will not start the tasks as they are" : "is holding the tasks back for now",
      reason);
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

}  // namespace kafbench::workers
