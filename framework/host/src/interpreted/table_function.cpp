#include <fmt/format.h>

#include <algorithm>
#include <host/plugin.hpp>
#include <host/table_function.hpp>
#include <nlohmann/json.hpp>

#include "dialect.hpp"
#include "interpreter.hpp"
#include "shared_memory.hpp"
#include "used_files.hpp"

namespace kafbench::host {

TableFunction::TableFunction(Source source) : source_(std::move(source)) {
  try {
    if (source_.language == Language::python && source_.member().empty())
      throw LoadError("name the function too, as in system.py:make");
    if (source_.language == Language::matlab && !source_.name.ends_with(".m"))
      throw LoadError("name the file of a function, as in system.m");
    const Dialect& dialect = dialect_of(source_.language);
    source_ = located(source_, dialect);
    interpreter_ = std::make_shared<Interpreter>(
        dialect.command(source_.interpreter, driver_folder(dialect)),
        Relay(source_.short_name(), in_shared_memory<std::atomic<std::size_t>>()));
    interpreter_->set_deadline(Seconds(source_.patience));
    interpreter_->ask(Request::open_function, {}, address_of(source_, dialect));
  } catch (const std::runtime_error& fault) {
    throw LoadError(fmt::format("{}: {}", source_.name, fault.what()));
  }
}

TableFunction::Answer TableFunction::call(const Literal& arguments, std::uint64_t seed) {
  Reply reply;
  try {
    interpreter_->set_deadline(Seconds(source_.patience));
    const std::array halves{static_cast<double>(seed >> 32U),
                            static_cast<double>(seed & UINT32_MAX)};
    reply =
        interpreter_->ask(Request::table, halves, dialect_of(source_.language).write(arguments));
  } catch (const ModelError& fault) {
    throw LoadError(fmt::format("{}: {}", source_.name, fault.what()));
  }
  const auto facts = nlohmann::json::parse(reply.text);
  Answer answer{
      .names = facts.at("names"), .faults = facts.at("faults"), .taken = facts.at("taken")};
  const std::vector<bool> are_complex = facts.at("are_complex");
  const std::size_t rows =
      reply.numbers.size() / (are_complex.size() + std::ranges::count(are_complex, true));
  const double* next = reply.numbers.data();
  const auto take = [&](std::size_t count) {
    next += count;
    return std::vector(next - count, next);
  };
  for (const bool is_complex : are_complex) {
    answer.columns.push_back(take(rows));
    answer.imaginary.push_back(take(is_complex ? rows : 0));
  }
  return answer;
}

Paths TableFunction::own_files() try {
  interpreter_->set_deadline(Seconds(source_.patience));
  return files_in_use(*interpreter_, source_);
} catch (const ModelError& fault) {
  throw LoadError(fmt::format("{}: {}", source_.name, fault.what()));
}

}  // namespace kafbench::host
