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
// Where the inputs are the lags of a signal, u points into that signal, and nothing is copied. A
// class can also be told so, to save work that two such inputs share:
//
//   void on_delay_line(bool is_on);
//
// While it is on, only learn() is called. Each u is then the one before with a new value in front,
// and that earlier u is still valid. The results must be exactly the same as without it.
//
// For complex data, include <kafbench/sdk/complex.hpp>, and write Complex and ComplexInput in place
// of double and Input. A variance stays a double. Such a class runs on real data too, and fails if
// it then predicts an imaginary part. To have real arithmetic there, make it a template:
//
//   template <class Number> class Filter { Number learn(InputOf<Number> u, Number target); … };
//   KAFBENCH_PLUGIN(Filter)
//
// A class whose outputs share their work has these, in place of the three for one output or beside
// them. Each span has Settings::outputs() entries, which may be one.
//
//   void predict(Input u, std::span<double> predictions) const;
//   void learn(Input u, Values targets, std::span<double> predictions);
//   void variance(Input u, std::span<double> variances) const;   // if it has any
//
// Its multiplications() counts for all outputs. Without that, each is charged the whole formula.
//
// An exception fails the trial, with its message and the sample.
#pragma once

#include <kafbench/plugin.h>

#include <concepts>
#include <kafbench/sdk/detail/on_real_data.hpp>
#include <kafbench/sdk/detail/table.hpp>
#include <kafbench/sdk/estimation.hpp>
#include <kafbench/sdk/kernel_filter.hpp>

namespace kafbench {

template <class T>
concept Algorithm = requires(const Settings& settings) {
  { T::describe() } -> std::same_as<Description>;
  T(settings);
}
&&(detail::Takes<T, double> || detail::Takes<T, std::complex<double>>);

namespace detail {

/// A plugin that runs one class on real data and, if it takes them, another on complex data.
template <Algorithm ForReal, Algorithm ForComplex = ForReal>
class Export {
  static constexpr bool is_only_complex = !Takes<ForReal, double>;

 public:
  static const kafbench_plugin* table() {
    if constexpr (is_only_complex) {
      return Table<OnRealData<ForReal>, double, Export>::get();
    } else {
      return Table<ForReal, double, Export>::get();
    }
  }

  static const Declaration& declaration() {
    static const Declaration declared(ForReal::describe(), std::is_base_of_v<KernelFilter, ForReal>,
                                      is_only_complex);
    return declared;
  }

  /// Those that belong to the whole plugin, and not to one of its tables.
  static const void* extension(std::string_view wanted) {
    if constexpr (Takes<ForComplex, std::complex<double>>) {
      static const kafbench_ext_complex complex{
          Table<ForComplex, std::complex<double>, Export>::get(), declaration().domains()};
      if (wanted == KAFBENCH_EXT_COMPLEX) return &complex;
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

template <class T>
const kafbench_plugin* exported() {
  return Export<T>::table();
}

template <template <class> class T>
const kafbench_plugin* exported() {
  static_assert(Takes<T<double>, double> && Takes<T<std::complex<double>>, std::complex<double>>,
                "a template's predict() and learn() must work in its Number");
  return Export<T<double>, T<std::complex<double>>>::table();
}

}  // namespace detail
}  // namespace kafbench

#define KAFBENCH_PLUGIN(Class)                                \
  extern "C" const kafbench_plugin* kafbench_plugin_entry() { \
    return ::kafbench::detail::exported<Class>();             \
  }
