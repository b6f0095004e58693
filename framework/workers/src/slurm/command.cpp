#include "command.hpp"

#include <fmt/format.h>

#include <system_error>
#include <workers/interruption.hpp>

namespace kafbench::workers {

Reply run_command(std::vector<std::string> words, bool must_finish) try {
  // In a group of its own, a second Ctrl-C cannot stop the scancel that the first one started.
  base::Launch launch{.words = std::move(words), .has_own_group = true};
  // A user's own settings for these two, such as SQUEUE_PARTITION, would hide our tasks from them.
  std::erase_if(launch.variables, [](const std::string& variable) {
    return variable.starts_with("SQUEUE_") || variable.starts_with("SCANCEL_");
  });
  Reply reply = base::run_program(launch, [&](std::size_t /*bytes*/) {
    if (!must_finish) check_interruption();
  });
  for (std::string* text : {&reply.output, &reply.errors})
    text->erase(text->find_last_not_of(" \n") + 1);
  return reply;
} catch (const std::system_error& error) {
  throw std::runtime_error(
      fmt::format("--backend slurm {}; run it on a machine that can submit jobs", error.what()));
}

}  // namespace kafbench::workers
