// The options that several commands take.
#pragma once

#include "cli11.hpp"
#include "commands.hpp"

namespace kafbench::cli {

void add_count(CLI::App& command, const std::string& name, auto& value, std::int64_t minimum,
               std::int64_t maximum, const std::string& help) {
  command.add_option(name, value, help)
      ->check(CLI::Range(minimum, maximum).description(""))
      ->type_name("N");
}

/// A file's name, or for "-" that of standard input.
std::string or_standard_input(const std::string& file);

void add_compare_options(CLI::App& command, CompareOptions& options);
void add_stream_options(CLI::App& command, StreamOptions& options);
void add_plugin_directories(CLI::App& command, Folders& folders);
void add_interpreters(CLI::App& command, host::Interpreters& interpreters);
void add_plugin_options(CLI::App& command, PluginOptions& options);
void add_assignments(CLI::App& command, std::vector<std::string>& assignments);
void add_instruction_set(CLI::App& command, std::string& name);
void add_data_directory(CLI::App& command, std::filesystem::path& directory);
void add_running(CLI::App& command, RunOptions& options);
void add_cache_directory(CLI::App& command, std::filesystem::path& directory);
/// --decimal and --dates.
void add_spelling(CLI::App& command, datasets::ReadOptions& options);
void add_missing(CLI::App& command, datasets::ReadOptions& options);
/// Those, and the rest of how a file is read.
void add_reading(CLI::App& command, datasets::ReadOptions& options);
void add_runs(CLI::App& command, Folders& runs);

}  // namespace kafbench::cli
