#include <algorithm>
#include <cstring>
#include <host/model.hpp>

namespace kafbench::host {
namespace {

// Runs one call on a block of `count` samples.
template <class Call>
void checked(std::size_t count, const Call& call) {
  kafbench_error error{};
  kafbench_status status = KAFBENCH_OK;
  try {
    status = call(&error);
  } catch (const std::exception& escaped) {  // against the rules, but no reason to lose the others
    throw ModelError(escaped.what(), 0, false);
  } catch (...) {
    throw ModelError("an exception of unknown type", 0, false);
  }
  if (status == KAFBENCH_OK) return;
  const std::string message(error.message, strnlen(error.message, sizeof error.message));
  throw ModelError(message.empty() ? "the plugin gave no reason" : message,
                   std::min(error.sample, std::max<std::size_t>(count, 1) - 1),
                   status == KAFBENCH_REFUSED);
}

}  // namespace

Model::Model(const Plugin& plugin, const Values& values, std::size_t dimension, std::uint64_t seed)
    : plugin_(&plugin), instance_(nullptr, plugin.table().destroy) {
  std::vector<kafbench_value> plain;
  for (const Value& value : values) plain.push_back({value.data(), value.size()});
  const kafbench_config config{dimension, seed, plain.data()};
  kafbench_instance* instance = nullptr;
  checked(0,
          [&](kafbench_error* error) { return plugin.table().create(&config, &instance, error); });
  instance_.reset(instance);
}

void Model::predict(std::span<const double> inputs, std::span<double> predictions) {
  checked(predictions.size(), [&](kafbench_error* error) {
    return plugin_->table().predict(instance_.get(), inputs.data(), predictions.size(),
                                    predictions.data(), error);
  });
}

void Model::process(std::span<const double> inputs, std::span<const double> targets,
                    std::span<double> predictions) {
  checked(predictions.size(), [&](kafbench_error* error) {
    return plugin_->table().process(instance_.get(), inputs.data(), targets.data(),
                                    predictions.size(), predictions.data(), error);
  });
}

void Model::predict_variance(std::span<const double> inputs, std::span<double> variances) {
  checked(variances.size(), [&](kafbench_error* error) {
    return plugin_->extensions().variance->predict_variance(
        instance_.get(), inputs.data(), variances.size(), variances.data(), error);
  });
}

void Model::atom_values(std::span<const double> inputs, std::span<double> values) {
  const std::size_t count = values.size() / atoms().value_or(1);
  checked(count, [&](kafbench_error* error) {
    return plugin_->extensions().geometry->atom_values(instance_.get(), inputs.data(), count,
                                                       values.data(), error);
  });
}

std::vector<double> Model::metric() {
  const std::size_t size = atoms().value_or(0);
  std::vector<double> entries(size * size);
  checked(0, [&](kafbench_error* error) {
    return plugin_->extensions().geometry->metric(instance_.get(), entries.data(), error);
  });
  return entries;
}

std::size_t Model::save_into(std::span<char> state) {
  std::size_t size = 0;
  checked(0, [&](kafbench_error* error) {
    return plugin_->extensions().state->save(instance_.get(), state.data(), state.size(), &size,
                                             error);
  });
  return size;
}

std::optional<std::size_t> Model::bytes() {
  if (const auto* memory = plugin_->extensions().memory) return memory->bytes(instance_.get());
  if (plugin_->extensions().state == nullptr) return std::nullopt;
  std::string none;
  return save_into(none);
}

std::string Model::save() {
  std::string state;
  state.resize(save_into(state));
  if (save_into(state) != state.size())
    throw ModelError("the size of its state changed between two calls", 0, false);
  return state;
}

void Model::load(std::string_view state) {
  checked(0, [&](kafbench_error* error) {
    return plugin_->extensions().state->load(instance_.get(), state.data(), state.size(), error);
  });
}

std::optional<double> Model::multiplications_at(std::size_t atoms) const {
  const auto* extension = plugin_->extensions().complexity;
  return extension != nullptr ? std::optional(extension->at_size(instance_.get(), atoms))
                              : std::nullopt;
}

std::optional<std::size_t> Model::atoms() const {
  const auto* extension = plugin_->extensions().dictionary;
  return extension != nullptr ? std::optional(extension->atoms(instance_.get())) : std::nullopt;
}

std::optional<double> Model::total_multiplications() const {
  const auto* extension = plugin_->extensions().complexity;
  return extension != nullptr ? std::optional(extension->total(instance_.get())) : std::nullopt;
}

}  // namespace kafbench::host
