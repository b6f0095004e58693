// KAFBENCH_PLUGIN(Class) turns a class into a plugin. The class has:
//
//   static Description describe();
//   explicit Class(const Settings& settings);
//   double predict(Input u) const;
//   double learn(Input u, double target);   // returns what predict(u) gave before it learned
//
// Each of these, if present, is offered to the host as well:
//
//   std::size_t atoms() const;              // r, the size of the dictionary
//   std::size_t update_size() const;        // s in the complexity formula; 0 means r
//   void state(Archive& archive);           // saving and loading
//   std::size_t bytes() const;              // its memory, where state() does not show it
//   double variance(Input u) const;         // of the target about predict(u)
//   void advance(Input u);                  // u has passed unlearned; see kafbench_ext_advance
//   double multiplications(StepSize) const; // where the count depends on other parameters
//   void atom_values(Input u, std::span<double> f) const;    // these two together, for the
//   double metric(std::size_t i, std::size_t j) const;       // decorrelation figures
//   bool start_clock(std::size_t rows);                      // these two together, for a seasonal
//   void skip_row();                                         // baseline; see kafbench_ext_clock
//
// An exception fails the trial, with its message and the sample.
#pragma once

#include <kafbench/plugin.h>

#include <concepts>
#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/description.hpp>
#include <kafbench/sdk/estimation.hpp>
#include <kafbench/sdk/kernel_filter.hpp>
#include <kafbench/sdk/settings.hpp>

namespace kafbench {

template <class T>
concept Algorithm = requires(T& algorithm, const T& frozen, const Settings& settings, Input u) {
  { T::describe() } -> std::same_as<Description>;
  T(settings);
  { frozen.predict(u) } -> std::same_as<double>;
  { algorithm.learn(u, 0.0) } -> std::same_as<double>;
};

namespace detail {

/// A Description in the form that the C interface points into.
class Declaration {
 public:
  explicit Declaration(Description description, bool is_kernel_filter = false);
  Declaration(const Declaration&) = delete;
  Declaration& operator=(const Declaration&) = delete;

  /// The table without its functions.
  [[nodiscard]] kafbench_plugin table() const;
  [[nodiscard]] Settings settings(const kafbench_config& config) const;
  [[nodiscard]] const char* formula() const { return description_.complexity.formula; }
  [[nodiscard]] std::size_t state_version() const { return description_.state_version; }
  [[nodiscard]] double multiplications(StepSize size) const;

  /// Those that need nothing of the class. Null for any other name.
  [[nodiscard]] const void* extension(std::string_view name) const;

  using Estimate = decltype(kafbench_ext_estimate::estimate);
  /// `call` must lead to estimate().
  [[nodiscard]] kafbench_ext_estimate estimator(Estimate call) const;
  kafbench_status estimate(const kafbench_config& config, const kafbench_estimation& request,
                           double& objective, kafbench_error* error) const noexcept;

 private:
  Description description_;
  bool offers_kernels_;
  std::vector<kafbench_parameter> parameters_;
  std::vector<kafbench_condition> alternatives_;
  std::vector<const char*> estimable_;  // ends with null
  kafbench_ext_conditions conditions_{};
  kafbench_ext_guide guide_;
};

StepSize step_size(std::size_t dimension, std::size_t atoms, std::size_t update_size);

/// Fills `error` from the exception that is being handled.
kafbench_status report_exception(kafbench_error* error, std::size_t sample) noexcept;

template <Algorithm T>
class Export {
 public:
  static const kafbench_plugin* table() {
    static const kafbench_plugin plugin = [] {
      kafbench_plugin filled = declaration().table();
      filled.create = create;
      filled.destroy = [](kafbench_instance* instance) { delete &model(instance); };
      filled.predict = for_each_input<&T::predict>;
      filled.process = process;
      filled.extension = extension;
      return filled;
    }();
    return &plugin;
  }

 private:
  static constexpr bool has_atoms = requires(const T& t) { t.atoms(); };
  static constexpr bool has_bytes = requires(const T& t) { t.bytes(); };
  static constexpr bool has_update_size = requires(const T& t) { t.update_size(); };
  static constexpr bool has_variance = requires(const T& t, Input u) { t.variance(u); };

  static constexpr bool has_own_count = requires(const T& t, StepSize size) {
    t.multiplications(size);
  };
  static constexpr bool has_state = requires(T & t, Archive& archive) { t.state(archive); };
  static constexpr bool has_advance = requires(T & t, Input u) { t.advance(u); };
  static constexpr bool has_geometry = requires(const T& t) { t.metric(0, 0); };
  static constexpr bool has_clock = requires(T & t) {
    t.start_clock(1);
    t.skip_row();
  };

  static_assert(
      has_atoms || !requires(T & t) { t.atoms(); }, "atoms() must be const");
  static_assert(
      has_variance || !requires(T & t, Input u) { t.variance(u); }, "variance() must be const");
  static_assert(
      has_geometry || !requires(T & t) { t.metric(0, 0); }, "metric() must be const");

  struct Model {
    T algorithm;
    std::size_t dimension;
    double multiplications = 0;
    // The count is worked out again only when the dictionary's size changes.
    std::size_t counted_atoms = SIZE_MAX;
    double per_step = 0;
  };

  static const Declaration& declaration() {
    static const Declaration declared(T::describe(), std::is_base_of_v<KernelFilter, T>);
    return declared;
  }
  static Model& model(kafbench_instance* instance) { return *reinterpret_cast<Model*>(instance); }
  static const Model& model(const kafbench_instance* instance) {
    return *reinterpret_cast<const Model*>(instance);
  }

  static kafbench_status create(const kafbench_config* config, kafbench_instance** instance,
                                kafbench_error* error) noexcept {
    try {
      *instance = reinterpret_cast<kafbench_instance*>(
          new Model{T(declaration().settings(*config)), config->dimension});
      return KAFBENCH_OK;
    } catch (...) {
      return report_exception(error, 0);
    }
  }

  template <class Step>
  static kafbench_status for_each_sample(std::size_t count, kafbench_error* error,
                                         const Step& step) noexcept {
    std::size_t n = 0;
    try {
      for (; n < count; ++n) step(n);
      return KAFBENCH_OK;
    } catch (...) {
      return report_exception(error, n);
    }
  }

  template <auto Method>
  static kafbench_status for_each_input(kafbench_instance* instance, const double* inputs,
                                        std::size_t count, double* outputs, kafbench_error* error) {
    const Model& self = model(instance);
    return for_each_sample(count, error, [&](std::size_t n) {
      outputs[n] = (self.algorithm.*Method)(Input(inputs + n * self.dimension, self.dimension));
    });
  }

  static kafbench_status process(kafbench_instance* instance, const double* inputs,
                                 const double* targets, std::size_t count, double* predictions,
                                 kafbench_error* error) {
    Model& self = model(instance);
    return for_each_sample(count, error, [&](std::size_t n) {
      predictions[n] =
          self.algorithm.learn(Input(inputs + n * self.dimension, self.dimension), targets[n]);
      count_step(self);
    });
  }

  static kafbench_status advance(kafbench_instance* instance, const double* input,
                                 kafbench_error* error) {
    Model& self = model(instance);
    return for_each_sample(
        1, error, [&](std::size_t /*n*/) { self.algorithm.advance(Input(input, self.dimension)); });
  }

  static kafbench_status atom_values(kafbench_instance* instance, const double* inputs,
                                     std::size_t count, double* values, kafbench_error* error) {
    const Model& self = model(instance);
    const std::size_t atoms = self.algorithm.atoms();
    return for_each_sample(count, error, [&](std::size_t n) {
      self.algorithm.atom_values(Input(inputs + n * self.dimension, self.dimension),
                                 {values + n * atoms, atoms});
    });
  }

  static kafbench_status metric(kafbench_instance* instance, double* entries,
                                kafbench_error* error) {
    const T& algorithm = model(instance).algorithm;
    const std::size_t atoms = algorithm.atoms();
    return for_each_sample(atoms * atoms, error, [&](std::size_t n) {
      entries[n] = algorithm.metric(n / atoms, n % atoms);
    });
  }

  static kafbench_status save(kafbench_instance* instance, char* bytes, std::size_t capacity,
                              std::size_t* size, kafbench_error* error) {
    return for_each_sample(1, error, [&](std::size_t /*n*/) {
      Archive archive(declaration().state_version(), capacity);
      model(instance).algorithm.state(archive);
      *size = archive.size();
      if (*size <= capacity) std::move(archive).finish().copy(bytes, *size);
    });
  }

  static kafbench_status load(kafbench_instance* instance, const char* bytes, std::size_t size,
                              kafbench_error* error) {
    return for_each_sample(1, error, [&](std::size_t /*n*/) {
      Archive archive({bytes, size}, declaration().state_version());
      model(instance).algorithm.state(archive);
      std::move(archive).finish();
    });
  }

  static double multiplications(const Model& self, std::size_t atoms) {
    std::size_t update_size = 0;
    if constexpr (has_update_size) update_size = self.algorithm.update_size();
    const StepSize size = step_size(self.dimension, atoms, update_size);
    if constexpr (has_own_count) return self.algorithm.multiplications(size);
    return declaration().multiplications(size);
  }

  static void count_step(Model& self) {
    std::size_t atoms = 0;
    if constexpr (has_atoms) atoms = self.algorithm.atoms();
    if (atoms != self.counted_atoms) {
      self.per_step = multiplications(self, atoms);
      self.counted_atoms = atoms;
    }
    self.multiplications += self.per_step;
  }

  static const void* extension(const char* name) {
    const std::string_view wanted = name;
    if constexpr (has_atoms) {
      static const kafbench_ext_dictionary dictionary{
          [](const kafbench_instance* self) -> std::size_t {
            return model(self).algorithm.atoms();
          }};
      if (wanted == KAFBENCH_EXT_DICTIONARY) return &dictionary;
    }
    if constexpr (has_bytes) {
      static const kafbench_ext_memory memory{[](const kafbench_instance* self) -> std::size_t {
        return model(self).algorithm.bytes();
      }};
      if (wanted == KAFBENCH_EXT_MEMORY) return &memory;
    }
    if constexpr (has_variance) {
      static const kafbench_ext_variance variance{for_each_input<&T::variance>};
      if (wanted == KAFBENCH_EXT_VARIANCE) return &variance;
    }
    if constexpr (has_state) {
      static const kafbench_ext_state state{save, load};
      if (wanted == KAFBENCH_EXT_STATE) return &state;
    }
    if constexpr (has_geometry) {
      static const kafbench_ext_geometry geometry{atom_values, metric};
      if (wanted == KAFBENCH_EXT_GEOMETRY) return &geometry;
    }
    if (wanted == KAFBENCH_EXT_COMPLEXITY && declaration().formula() != nullptr) {
      static const kafbench_ext_complexity complexity{
          declaration().formula(),
          [](std::size_t dimension, std::size_t atoms, std::size_t update_size) {
            return declaration().multiplications(step_size(dimension, atoms, update_size));
          },
          [](const kafbench_instance* self, std::size_t atoms) {
            return multiplications(model(self), atoms);
          },
          [](const kafbench_instance* self) { return model(self).multiplications; }};
      return &complexity;
    }
    return further_extension(wanted);
  }

  static const void* further_extension(std::string_view wanted) {
    if constexpr (has_clock) {
      static const kafbench_ext_clock clock{
          [](kafbench_instance* self, std::size_t rows) -> std::int32_t {
            return model(self).algorithm.start_clock(rows);
          },
          [](kafbench_instance* self) { model(self).algorithm.skip_row(); }};
      if (wanted == KAFBENCH_EXT_CLOCK) return &clock;
    }
    if constexpr (has_advance) {
      static const kafbench_ext_advance advancing{advance};
      if (wanted == KAFBENCH_EXT_ADVANCE) return &advancing;
    }
    static const kafbench_ext_estimate estimator = declaration().estimator(
        [](const kafbench_config* config, const kafbench_estimation* request, double* objective,
           kafbench_error* error) {
          return declaration().estimate(*config, *request, *objective, error);
        });
    if (wanted == KAFBENCH_EXT_ESTIMATE && estimator.estimate != nullptr) return &estimator;
    return declaration().extension(wanted);
  }
};

}  // namespace detail
}  // namespace kafbench

#define KAFBENCH_PLUGIN(Class)                                \
  extern "C" const kafbench_plugin* kafbench_plugin_entry() { \
    return ::kafbench::detail::Export<Class>::table();        \
  }
