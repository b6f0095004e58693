#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/parameter.hpp>
#include <kafbench/sdk/settings.hpp>
#include <memory>

namespace kafbench::ekf {

/// A state-space model, with the filter that tracks it.
class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual double predict(Input u) const = 0;
  [[nodiscard]] virtual double variance(Input u) const = 0;
  virtual double learn(Input u, double target) = 0;
  [[nodiscard]] virtual double multiplications() const = 0;
  virtual void state(Archive& archive) = 0;
};

inline constexpr std::size_t default_hidden_units = 12;

std::vector<Parameter> network_parameters();
std::unique_ptr<Model> make_network(const Settings& settings);
double network_multiplications(double dimension, double hidden_units);

std::vector<Parameter> gps_parameters();
std::unique_ptr<Model> make_gps(const Settings& settings);

}  // namespace kafbench::ekf
