#pragma once

#include <kafbench/sdk/archive.hpp>
#include <kafbench/sdk/detail/declaration.hpp>
#include <kafbench/sdk/detail/signatures.hpp>

namespace kafbench::detail {

/// The C functions that run the class T on real or on complex Numbers. `Plugin` has what its two
/// tables share: declaration() and extension().
template <class T, class Number, class Plugin>
class Table {
 public:
  static const kafbench_plugin* get() {
    static const kafbench_plugin plugin = [] {
      kafbench_plugin filled = Plugin::declaration().table();
      filled.create = [](const kafbench_config* config, kafbench_instance** instance,
                         kafbench_error* error) { return create(config, 1, instance, error); };
      filled.destroy = [](kafbench_instance* instance) { delete &model(instance); };
      filled.predict = predict;
      filled.process = process;
      filled.extension = extension;
      return filled;
    }();
    return &plugin;
  }

 private:
  static constexpr bool is_complex = !std::same_as<Number, double>;
  static constexpr bool has_several = HasSeveralOutputs<T, Number>;
  static constexpr bool has_atoms = requires(const T& t) { t.atoms(); };
  static constexpr bool has_bytes = requires(const T& t) { t.bytes(); };
  static constexpr bool has_update_size = requires(const T& t) { t.update_size(); };
  static constexpr bool has_variance =
      HasOneVariance<const T, Number> || (has_several && HasSeveralVariances<const T, Number>);

  static constexpr bool has_own_count = requires(const T& t, StepSize size) {
    t.multiplications(size);
  };
  static constexpr bool has_state = requires(T & t, Archive& archive) { t.state(archive); };
  static constexpr bool has_geometry = requires(const T& t) { t.metric(0, 0); };
  static constexpr bool minds_lines = requires(T & t) { t.on_delay_line(true); };
  static constexpr bool has_clock = requires(T & t) {
    t.start_clock(1);
    t.skip_row();
  };

  static_assert(
      has_atoms || !requires(T & t) { t.atoms(); }, "atoms() must be const");
  static_assert(has_variance ||
                    !(HasOneVariance<T, Number> || (has_several && HasSeveralVariances<T, Number>)),
                "variance() must be const");
  static_assert(!has_variance || !has_several || HasSeveralVariances<const T, Number>,
                "a class with several outputs needs variance(u, variances) const");
  static_assert(
      has_geometry || !requires(T & t) { t.metric(0, 0); }, "metric() must be const");

  struct Model {
    T algorithm;
    std::size_t dimension;
    std::size_t outputs;
    double multiplications = 0;
    // The count is worked out again only when the dictionary's size changes.
    std::size_t counted_atoms = SIZE_MAX;
    double per_step = 0;

    // Those of sample n in a block.
    [[nodiscard]] std::span<const Number> input(const double* block, std::size_t n) const {
      return {reinterpret_cast<const Number*>(block) + n * dimension, dimension};
    }
    [[nodiscard]] std::span<const Number> targets(const double* block, std::size_t n) const {
      return {reinterpret_cast<const Number*>(block) + n * outputs, outputs};
    }
    [[nodiscard]] std::span<Number> predictions(double* block, std::size_t n) const {
      return {reinterpret_cast<Number*>(block) + n * outputs, outputs};
    }
  };

  static const Count& declared_count() { return Plugin::declaration().count(is_complex); }
  static Model& model(kafbench_instance* instance) { return *reinterpret_cast<Model*>(instance); }
  static const Model& model(const kafbench_instance* instance) {
    return *reinterpret_cast<const Model*>(instance);
  }

  static kafbench_status create(const kafbench_config* config, std::size_t outputs,
                                kafbench_instance** instance, kafbench_error* error) noexcept {
    try {
      *instance = reinterpret_cast<kafbench_instance*>(
          new Model{T(Plugin::declaration().settings(*config, {outputs, is_complex})),
                    config->dimension, outputs});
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

  // In the next three, a class that has both forms of a method is given one output in the first.

  static kafbench_status predict(kafbench_instance* instance, const double* inputs,
                                 std::size_t count, double* predictions, kafbench_error* error) {
    const Model& self = model(instance);
    return for_each_sample(count, error, [&](std::size_t n) {
      if constexpr (HasOneOutput<T, Number>) {
        if (!has_several || self.outputs == 1) {
          reinterpret_cast<Number*>(predictions)[n] = self.algorithm.predict(self.input(inputs, n));
          return;
        }
      }
      if constexpr (has_several)
        self.algorithm.predict(self.input(inputs, n), self.predictions(predictions, n));
    });
  }

  static void learn(Model& self, std::span<const Number> input, const double* targets,
                    double* predictions, std::size_t n) {
    if constexpr (HasOneOutput<T, Number>) {
      if (!has_several || self.outputs == 1) {
        reinterpret_cast<Number*>(predictions)[n] =
            self.algorithm.learn(input, reinterpret_cast<const Number*>(targets)[n]);
        return count_step(self);
      }
    }
    if constexpr (has_several) {
      self.algorithm.learn(input, self.targets(targets, n), self.predictions(predictions, n));
      count_step(self);
    }
  }

  static kafbench_status process(kafbench_instance* instance, const double* inputs,
                                 const double* targets, std::size_t count, double* predictions,
                                 kafbench_error* error) {
    Model& self = model(instance);
    return for_each_sample(count, error, [&](std::size_t n) {
      learn(self, self.input(inputs, n), targets, predictions, n);
    });
  }

  static kafbench_status process_line(kafbench_instance* instance, const double* signal,
                                      const double* targets, std::size_t count, double* predictions,
                                      kafbench_error* error) {
    Model& self = model(instance);
    const Number* first = reinterpret_cast<const Number*>(signal) + count - 1;
    return for_each_sample(count, error, [&](std::size_t n) {
      if constexpr (minds_lines) {
        if (n == 1) self.algorithm.on_delay_line(true);
      }
      learn(self, {first - n, self.dimension}, targets, predictions, n);
      if constexpr (minds_lines) {
        if (n > 0 && n + 1 == count) self.algorithm.on_delay_line(false);
      }
    });
  }

  static kafbench_status predict_variance(kafbench_instance* instance, const double* inputs,
                                          std::size_t count, double* variances,
                                          kafbench_error* error) {
    const Model& self = model(instance);
    return for_each_sample(count, error, [&](std::size_t n) {
      if constexpr (HasOneVariance<const T, Number>) {
        if (self.outputs == 1) {
          variances[n] = self.algorithm.variance(self.input(inputs, n));
          return;
        }
      }
      if constexpr (has_several) {
        self.algorithm.variance(self.input(inputs, n),
                                std::span(variances + n * self.outputs, self.outputs));
      }
    });
  }

  static kafbench_status advance(kafbench_instance* instance, const double* input,
                                 kafbench_error* error) {
    Model& self = model(instance);
    return for_each_sample(1, error,
                           [&](std::size_t n) { self.algorithm.advance(self.input(input, n)); });
  }

  static kafbench_status atom_values(kafbench_instance* instance, const double* inputs,
                                     std::size_t count, double* values, kafbench_error* error) {
    const Model& self = model(instance);
    const std::size_t atoms = self.algorithm.atoms();
    return for_each_sample(count, error, [&](std::size_t n) {
      self.algorithm.atom_values(self.input(inputs, n), {values + n * atoms, atoms});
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
      Archive archive(Plugin::declaration().state_version(), capacity);
      model(instance).algorithm.state(archive);
      *size = archive.size();
      if (*size <= capacity) std::move(archive).finish().copy(bytes, *size);
    });
  }

  static kafbench_status load(kafbench_instance* instance, const char* bytes, std::size_t size,
                              kafbench_error* error) {
    return for_each_sample(1, error, [&](std::size_t /*n*/) {
      Archive archive({bytes, size}, Plugin::declaration().state_version());
      model(instance).algorithm.state(archive);
      std::move(archive).finish();
    });
  }

  static double multiplications(const Model& self, std::size_t atoms) {
    std::size_t update_size = 0;
    if constexpr (has_update_size) update_size = self.algorithm.update_size();
    const StepSize size = step_size(self.dimension, atoms, update_size);
    if constexpr (has_own_count) return self.algorithm.multiplications(size);
    return static_cast<double>(self.outputs) * declared_count().multiplications(size);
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
      static const kafbench_ext_variance variance{predict_variance};
      if (wanted == KAFBENCH_EXT_VARIANCE) return &variance;
    }
    if constexpr (has_state) {
      static const kafbench_ext_state state{save, load};
      if (wanted == KAFBENCH_EXT_STATE) return &state;
    }
    if constexpr (has_geometry && !is_complex) {
      static const kafbench_ext_geometry geometry{atom_values, metric};
      if (wanted == KAFBENCH_EXT_GEOMETRY) return &geometry;
    }
    if (wanted == KAFBENCH_EXT_COMPLEXITY && declared_count().formula() != nullptr) {
      static const kafbench_ext_complexity complexity{
          declared_count().formula(),
          [](std::size_t dimension, std::size_t atoms, std::size_t update_size) {
            return declared_count().multiplications(step_size(dimension, atoms, update_size));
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
    if constexpr (Advances<T, Number>) {
      static const kafbench_ext_advance advancing{advance};
      if (wanted == KAFBENCH_EXT_ADVANCE) return &advancing;
    }
    static const kafbench_ext_delay_line line{Plugin::declaration().needs(), process_line};
    if (wanted == KAFBENCH_EXT_DELAY_LINE) return &line;
    if constexpr (has_several) {
      static const kafbench_ext_outputs outputs{create};
      if (wanted == KAFBENCH_EXT_OUTPUTS) return &outputs;
    }
    return is_complex ? nullptr : Plugin::extension(wanted);
  }
};

}  // namespace kafbench::detail
