#include <fmt/format.h>
#include <link.h>
#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <boost/dll/shared_library.hpp>
#include <host/child.hpp>
#include <host/plugin.hpp>

#include "declarations.hpp"

namespace kafbench::host {
namespace {

constexpr const char* entry_name = "kafbench_plugin_entry";

// Whatever a library prints as it loads must not pass for a result.
class OutputAsMessages {
 public:
  OutputAsMessages() {
    std::fflush(stdout);
    dup2(STDERR_FILENO, STDOUT_FILENO);
  }
  OutputAsMessages(const OutputAsMessages&) = delete;
  OutputAsMessages& operator=(const OutputAsMessages&) = delete;
  ~OutputAsMessages() {
    std::fflush(stdout);
    dup2(output_, STDOUT_FILENO);
    close(output_);
  }

 private:
  int output_ = dup(STDOUT_FILENO);
};

void add_code_files(void* library, std::vector<std::filesystem::path>& files) {
  const link_map* map = nullptr;
  if (dlinfo(library, RTLD_DI_LINKMAP, &map) != 0 || std::ranges::count(files, map->l_name) > 0)
    return;
  files.emplace_back(map->l_name);
  ElfW(Addr) names = 0;
  for (const auto* entry = map->l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == DT_STRTAB) names = entry->d_un.d_ptr;
  }
  if (names < map->l_addr) names += map->l_addr;  // not every loader relocates it
  for (const auto* entry = map->l_ld; entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag != DT_NEEDED) continue;
    const auto address = names + entry->d_un.d_val;
    const auto* name = reinterpret_cast<const char*>(address);  // NOLINT(*-no-int-to-ptr)
    void* needed = dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
    if (needed != nullptr) add_code_files(needed, files);
  }
}

std::filesystem::file_time_type time_written(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::last_write_time(file, ignored);
}

std::shared_ptr<boost::dll::shared_library> open_library(const std::filesystem::path& path) {
  auto library = std::make_shared<boost::dll::shared_library>();
  std::error_code error;
  // Binding every symbol now turns a missing one into a message here, not a crash in a trial.
  // It is never unloaded, which would run its code once more in this process.
  library->load(std::filesystem::absolute(path), error,
                boost::dll::load_mode::rtld_now | boost::dll::load_mode::rtld_local |
                    static_cast<boost::dll::load_mode::type>(RTLD_NODELETE));
  if (error) {
    const char* reason = dlerror();
    throw std::invalid_argument(
        fmt::format("it cannot be loaded ({})", reason != nullptr ? reason : error.message()));
  }
  if (!library->has(entry_name)) {
    throw std::invalid_argument(fmt::format("it is not a plugin, for it has no {}", entry_name));
  }
  return library;
}

}  // namespace

std::string fault_in_loading(const std::vector<std::filesystem::path>& libraries) {
  const auto load_all = [&] {
    std::freopen("/dev/null", "w", stderr);
    for (const std::filesystem::path& library : libraries) {
      try {
        // These are the calls that the program makes outside its workers.
        const Plugin plugin(library);
        resolve(plugin.parameters(), GivenValues(plugin.parameters().size()), 1, 1);
        static_cast<void>(plugin.instruction_sets().size() + plugin.instruction_set().size());
      } catch (const LoadError&) {
        continue;  // harmless, and reported by the real load
      }
    }
    return std::string();
  };
  return run_isolated(load_all, {Seconds(10), default_memory_limit(4)}).fault;
}

Plugin::Plugin(const std::filesystem::path& library)
    : path_(library), written_(time_written(library)) {
  const OutputAsMessages quiet;
  try {
    const auto opened = open_library(library);
    library_ = dlopen(std::filesystem::absolute(library).c_str(), RTLD_LAZY | RTLD_NOLOAD);
    table_ = opened->get<const kafbench_plugin*()>(entry_name)();
    if (table_ == nullptr) throw std::invalid_argument(fmt::format("{} gave null", entry_name));
    check_core(*table_);
    parameters_ = read_parameters(*table_);
    extensions_ = read_extensions(*table_);
    // A fork has none of the threads that OpenMP may have started, and would wait for them forever.
    if (void* pause = dlsym(library_, "omp_pause_resource_all"))
      reinterpret_cast<int (*)(int)>(pause)(1);
  } catch (const std::exception& fault) {
    throw LoadError(fmt::format("{}: {}", library.string(), fault.what()));
  }
}

std::vector<std::filesystem::path> Plugin::code_files() const {
  std::vector<std::filesystem::path> files;
  add_code_files(library_, files);
  return files;
}

bool Plugin::is_stale() const { return time_written(path_) != written_; }

std::string Plugin::citation() const { return table_->citation == nullptr ? "" : table_->citation; }

bool Plugin::accepts_missing() const { return (table_->flags & KAFBENCH_ACCEPTS_MISSING) != 0; }

bool Plugin::ignores_inputs() const { return (table_->flags & KAFBENCH_IGNORES_INPUTS) != 0; }

bool Plugin::repeats_targets() const {
  return extensions_.baseline != nullptr && extensions_.baseline->repeats_targets() != 0;
}

std::vector<std::string> Plugin::instruction_sets() const {
  std::vector<std::string> names;
  if (extensions_.instruction_set == nullptr) return names;
  while (const char* name = extensions_.instruction_set->available(names.size())) {
    names.emplace_back(name);
  }
  return names;
}

std::string Plugin::instruction_set() const {
  return extensions_.instruction_set == nullptr ? "" : extensions_.instruction_set->current();
}

void Plugin::pin_instruction_set(std::string_view name) const {
  if (extensions_.instruction_set == nullptr) return;
  const std::vector<std::string> names = instruction_sets();
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (strcasecmp(names[i].c_str(), std::string(name).c_str()) == 0) {
      return extensions_.instruction_set->pin(i);
    }
  }
  throw std::invalid_argument(
      fmt::format("{} cannot use the instruction set \"{}\" here; choose from {}", id(), name,
                  fmt::join(names, ", ")));
}

}  // namespace kafbench::host
