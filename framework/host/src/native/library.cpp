#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <strings.h>
#include <unistd.h>

#include <algorithm>
#include <base/checksum.hpp>
#include <boost/dll/shared_library.hpp>
#include <host/child.hpp>
#include <host/plugin.hpp>
#include <os/code.hpp>

#include "files.hpp"
#include "native.hpp"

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

// It runs inside a worker, where its own files cannot be told from the program's.
bool can_open_files(const std::filesystem::path& library) {
  const std::string names = os::names_used_by(library);
  for (std::string_view rest = names; !rest.empty();) {
    const std::string_view name = rest.substr(0, rest.find('\0'));
    const auto has = [&](const char* part) { return name.find(part) != std::string_view::npos; };
    if ((has("open") || has("fstream") || has("filebuf")) && !has(".so") && !has("/")) return true;
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
  }
  return false;
}

std::shared_ptr<boost::dll::shared_library> load_shared(const std::filesystem::path& path) {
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

class Library final : public Plugin {
 public:
  explicit Library(const std::filesystem::path& path) : path_(path), written_(time_written(path)) {
    source_.name = std::filesystem::absolute(path);
    const OutputAsMessages quiet;
    const auto opened = load_shared(path);
    table_ = opened->get<const kafbench_plugin*()>(entry_name)();
    if (table_ == nullptr) throw std::invalid_argument(fmt::format("{} gave null", entry_name));
    check_core(*table_);
    extensions_ = read_extensions(*table_);
    declaration_ = read_declaration(*table_, extensions_);
    if (extensions_.complex != nullptr) open_complex_table();
    // A fork has none of the threads that OpenMP may have started, and would wait for them forever.
    if (void* pause = dlsym(opened->native(), "omp_pause_resource_all"))
      reinterpret_cast<int (*)(int)>(pause)(1);
  }

  [[nodiscard]] Offers offers() const override {
    return {.dictionary = extensions_.dictionary != nullptr,
            .complexity = extensions_.complexity != nullptr,
            .memory = extensions_.memory != nullptr,
            .variance = extensions_.variance != nullptr,
            .geometry = extensions_.geometry != nullptr,
            .state = extensions_.state != nullptr,
            .advance = extensions_.advance != nullptr,
            .complex = extensions_.complex != nullptr,
            .delay_line = extensions_.delay_line != nullptr};
  }

  [[nodiscard]] std::unique_ptr<Model> create(const Values& values, const Form& form,
                                              std::uint64_t seed) const override {
    if (form_of_one(form) != form || (form.is_complex && extensions_.complex == nullptr))
      throw std::logic_error("it does not take such samples itself");
    return form.is_complex
               ? create_instance(*extensions_.complex->table, of_complex_, values, form, seed)
               : create_instance(*table_, extensions_, values, form, seed);
  }

  [[nodiscard]] Estimate estimate(const Values& values, const std::vector<std::size_t>& free,
                                  const EstimationData& data, std::uint64_t seed) const override {
    Estimate found = call_estimator(*extensions_.estimate, values, free, data, seed);
    for (const std::size_t i : free) {
      const Parameter& parameter = parameters()[i];
      const Value& value = found.values[i];
      if (value.empty() || (value.size() > 1 && parameter.type != Parameter::Type::real_list) ||
          !std::ranges::all_of(value, [&](double number) { return parameter.accepts(number); }))
        throw ModelError(
            fmt::format("its estimate of {} is not {}", parameter.name, parameter.describe_valid()),
            0, false);
    }
    return found;
  }

  [[nodiscard]] std::string rehearse(const Values& values, const Form& form) const override {
    const auto refusal = [&]() -> std::string {
      try {
        const auto model = create(values, form_of_one(form), 0);
      } catch (const ModelError& error) {
        if (error.refused()) return error.what();
      }
      return "";
    };
    return run_isolated(refusal, {Seconds(2), std::size_t{1} << 28U}).output;
  }

  [[nodiscard]] std::vector<std::filesystem::path> own_files() const override { return {path_}; }
  [[nodiscard]] std::string checksum() const override { return base::sha256_of_file(path_); }
  [[nodiscard]] std::string why_uncached() const override {
    if (can_open_files(source_.name)) return "it can open files, and kafbench cannot tell which";
    return time_written(path_) != written_ ? "its library has changed since the run began" : "";
  }

  [[nodiscard]] std::vector<std::filesystem::path> needed_files() const override {
    return os::libraries_needed_by(source_.name);
  }

  [[nodiscard]] std::optional<double> multiplications(const Form& form, std::size_t atoms,
                                                      std::size_t update_size) const override {
    const auto* complexity = (form.is_complex ? of_complex_ : extensions_).complexity;
    if (complexity == nullptr) return std::nullopt;
    return complexity->per_step(form.length(), atoms, update_size);
  }

  [[nodiscard]] std::vector<std::string> instruction_sets() const override {
    std::vector<std::string> names;
    if (extensions_.instruction_set == nullptr) return names;
    while (const char* name = extensions_.instruction_set->available(names.size())) {
      names.emplace_back(name);
    }
    return names;
  }

  [[nodiscard]] std::string instruction_set() const override {
    return extensions_.instruction_set == nullptr ? "" : extensions_.instruction_set->current();
  }

  void pin_instruction_set(std::string_view name) const override {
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

 private:
  // What is offered is asked of the plugin as a whole, so the two tables must agree on it.
  void open_complex_table() try {
    check_functions(*extensions_.complex->table);
    of_complex_ = read_extensions(*extensions_.complex->table);
    if (of_complex_.complexity != nullptr)
      declaration_.complex_formula = of_complex_.complexity->formula;
    if ((of_complex_.state == nullptr) != (extensions_.state == nullptr) ||
        (of_complex_.dictionary == nullptr) != (extensions_.dictionary == nullptr))
      throw std::invalid_argument(
          "it must offer the state and the dictionary just where the first table does");
  } catch (const std::invalid_argument& fault) {
    throw std::invalid_argument(fmt::format("in its complex table, {}", fault.what()));
  }

  [[nodiscard]] bool shares_outputs(bool is_complex) const override {
    return (is_complex ? of_complex_ : extensions_).outputs != nullptr;
  }

  std::filesystem::path path_;
  std::filesystem::file_time_type written_;
  const kafbench_plugin* table_ = nullptr;
  Extensions extensions_{};
  Extensions of_complex_{};
};

}  // namespace

std::unique_ptr<Plugin> open_library(const std::filesystem::path& path) {
  try {
    return std::make_unique<Library>(path);
  } catch (const std::exception& fault) {
    throw LoadError(fmt::format("{}: {}", path.string(), fault.what()));
  }
}

std::string fault_in_loading(const std::vector<std::filesystem::path>& libraries) {
  const auto load_all = [&] {
    std::freopen("/dev/null", "w", stderr);
    for (const std::filesystem::path& library : libraries) {
      try {
        // These are the calls that the program makes outside its workers.
        const auto plugin = open_library(library);
        resolve(plugin->parameters(), GivenValues(plugin->parameters().size()), 1, 1);
        static_cast<void>(plugin->instruction_sets().size() + plugin->instruction_set().size());
      } catch (const LoadError&) {
        continue;  // harmless, and reported by the real load
      }
    }
    return std::string();
  };
  return run_isolated(load_all, {Seconds(10), default_memory_limit(4)}).fault;
}

}  // namespace kafbench::host
