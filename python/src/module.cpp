// kafbench._core, whose types are in _core.pyi. Only the package itself calls it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <base/atomic_file.hpp>
#include <deploy/model_lock.hpp>
#include <host/registry.hpp>
#include <results/output_folder.hpp>

#include "filter.hpp"
#include "threads.hpp"

namespace kafbench::python {
namespace {

namespace nb = nanobind;

using Matrix = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Vector = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Output = nb::ndarray<double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Columns = std::map<std::size_t, std::variant<Vector, std::vector<std::string>>>;
using Paths = std::vector<std::filesystem::path>;

auto numbers_in(const auto& array) { return std::span(array.data(), array.size()); }

// A message may quote part of a character, or a file in another encoding.
nb::str as_text(std::string_view bytes) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

nb::object as_object(const host::Parameter& parameter, const host::Value& value) {
  using Type = host::Parameter::Type;
  if (parameter.type == Type::real) return nb::float_(value[0]);
  if (parameter.type == Type::integer) return nb::steal(PyLong_FromDouble(value[0]));
  if (parameter.type == Type::boolean) return nb::bool_(value[0] != 0);
  if (parameter.type == Type::real_list) return nb::cast(value);
  return as_text(parameter.choices.at(static_cast<std::size_t>(value[0])));
}

// A Filter that any thread may call.
class Shared {
 public:
  template <class... Arguments>
  static std::unique_ptr<Shared> make(const Arguments&... arguments) {
    auto shared = std::make_unique<Shared>();
    without_gil([&] { shared->filter_ = std::make_unique<Filter>(arguments...); });
    shared->warn();
    return shared;
  }

  void start(std::size_t dimension) {
    const auto turn = take_turn(mutex_);
    without_gil([&] { filter_->start(dimension); });
  }

  void check_numbers(const Matrix& inputs, const Vector& targets) {
    const auto turn = take_turn(mutex_);
    without_gil(
        [&] { filter_->check_numbers(numbers_in(inputs), inputs.shape(1), numbers_in(targets)); });
  }

  void process(const Matrix& inputs, const Vector& targets, const Output& predictions) {
    if (targets.size() != predictions.size()) throw std::invalid_argument("the sizes differ");
    on_samples(
        inputs, numbers_in(targets), predictions, [&](auto block, std::span<double> answers) {
          const auto first = answers.data() - predictions.data();
          filter_->process(block, numbers_in(targets).subspan(first, answers.size()), answers);
        });
  }

  void predict(const Matrix& inputs, const Output& predictions) {
    on_samples(inputs, {}, predictions,
               [&](auto block, auto answers) { filter_->predict(block, answers); });
  }

  void predict_variance(const Matrix& inputs, const Output& variances) {
    on_samples(inputs, {}, variances,
               [&](auto block, auto answers) { filter_->predict_variance(block, answers); });
  }

  // To release the GIL would take longer than most steps do.
  double step(const std::vector<double>& input, std::optional<double> target) {
    const auto turn = take_turn(mutex_);
    const auto targets = target ? std::span(&*target, 1) : std::span<double>();
    double prediction = 0;
    filter_->check(input, input.size(), targets);
    target ? filter_->process(input, targets, {&prediction, 1})
           : filter_->predict(input, {&prediction, 1});
    warn();
    return prediction;
  }

  void take_rows(const Columns& columns, bool learns, const Output& predictions) {
    std::map<std::size_t, Cells> cells;
    for (const auto& [place, column] : columns) {
      const auto* numbers = std::get_if<Vector>(&column);
      cells[place] = numbers != nullptr ? Cells(numbers_in(*numbers)) : Cells(std::get<1>(column));
    }
    const auto turn = take_turn(mutex_);
    std::unique_ptr<Filter::Rows> rows;
    without_gil([&] {
      rows = std::make_unique<Filter::Rows>(*filter_, cells, predictions.size(), learns);
    });
    in_blocks(predictions.size(), [&](std::size_t first, std::size_t count) {
      for (const std::size_t row : std::span(rows->order()).subspan(first, count))
        predictions.data()[row] = rows->answer(row);
    });
    rows->finish();
    warn();
  }

  std::string save() {
    const auto turn = take_turn(mutex_);
    std::string bytes;
    without_gil([&] { bytes = filter_->save(); });
    return bytes;
  }

  void save_to(const std::filesystem::path& path) {
    const deploy::ModelLock lock(path);
    base::AtomicFile file(path);
    file.write(save());
    file.commit();
  }

  std::optional<std::size_t> atoms() {
    const auto turn = take_turn(mutex_);
    return filter_->atoms();
  }

  nb::dict facts() {
    const auto turn = take_turn(mutex_);
    const host::Plugin& plugin = filter_->plugin();
    const host::GivenValues values = filter_->values();
    nb::dict parameters;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const host::Parameter& parameter = plugin.parameters()[i];
      if (const auto& value = values[i]; value && !parameter.is_unset(*value))
        parameters[as_text(parameter.name)] = as_object(parameter, *value);
    }
    const deploy::Deployment* deployed = filter_->deployment();
    const bool has_started = deployed != nullptr;
    nb::dict all;
    all["plugin"] = as_text(plugin.id());
    all["params"] = parameters;
    all["dimension"] = has_started ? std::optional(deployed->shape.dimension) : std::nullopt;
    all["scale"] = has_started ? std::optional(deployed->scale) : std::nullopt;
    all["learned"] = has_started ? deployed->learned : 0;
    return all;
  }

  nb::list columns() {
    const auto turn = take_turn(mutex_);
    nb::list all;
    const pipeline::Feed* feed = filter_->feed();
    if (feed == nullptr) return all;
    const std::vector<std::size_t> needed = feed->columns();
    for (std::size_t i = 0; i < feed->format().names.size(); ++i) {
      const datasets::Spelling& spelling = feed->format().spellings[i];
      nb::list labels;
      for (const std::string& label : spelling.labels) labels.append(as_text(label));
      all.append(nb::make_tuple(as_text(feed->format().names[i]), std::ranges::count(needed, i) > 0,
                                i == feed->layout().targets[0].column,
                                spelling.kind == datasets::Content::numbers, labels,
                                spelling.zone.has_value()));
    }
    return all;
  }

 private:
  void on_samples(const Matrix& inputs, std::span<const double> targets, const Output& answers,
                  const auto& call) {
    if (inputs.shape(0) != answers.size()) throw std::invalid_argument("the sizes differ");
    const auto turn = take_turn(mutex_);
    const std::size_t width = inputs.shape(1);
    without_gil([&] { filter_->check(numbers_in(inputs), width, targets); });
    in_blocks(answers.size(), [&](std::size_t first, std::size_t count) {
      call(numbers_in(inputs).subspan(first * width, count * width),
           numbers_in(answers).subspan(first, count));
    });
    warn();
  }

  void warn() {
    for (const std::string& note : filter_->take_notes()) {
      if (PyErr_WarnFormat(PyExc_UserWarning, 2, "%U", as_text(note).ptr()) != 0)
        throw nb::python_error();
    }
  }

  std::unique_ptr<Filter> filter_;
  std::recursive_mutex mutex_;  // a signal's handler may call the model that it interrupts
};

// Each name gets a copy of that file, or if there is none, loses any that kafbench wrote.
void replace_outputs(const std::filesystem::path& folder,
                     const std::map<std::string, std::optional<std::filesystem::path>>& files) {
  results::OutputFolder outputs(folder);
  for (const auto& [name, source] : files) {
    if (source) outputs.copy(name, *source);
  }
  outputs.commit();
  for (const auto& [name, source] : files) {
    if (!source) outputs.remove(name);
  }
}

void translate(const std::exception_ptr& thrown, void* model_error) {
  try {
    std::rethrow_exception(thrown);
  } catch (const deploy::Broken& error) {
    PyErr_SetObject(static_cast<PyObject*>(model_error), as_text(error.what()).ptr());
  } catch (const host::ModelError& error) {
    PyErr_SetObject(static_cast<PyObject*>(model_error), as_text(error.what()).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), as_text(error.what())).ptr());
  } catch (const std::runtime_error& error) {
    PyErr_SetObject(PyExc_ValueError, as_text(error.what()).ptr());
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, as_text(error.what()).ptr());
  }
}

void define(nb::module_& module) {
  using namespace nb::literals;
  nb::set_leak_warnings(false);  // a model that is alive at exit is no fault
  let_work_finish_at_exit();
  PyObject* const model_error = PyErr_NewExceptionWithDoc(
      "kafbench.ModelError", "A model has diverged or failed.", PyExc_RuntimeError, nullptr);
  module.attr("ModelError") = nb::handle(model_error);
  nb::register_exception_translator(translate, model_error);
  module.attr("VERSION") = KAFBENCH_VERSION;
  module.def("use_installation", host::use_installation);
  module.def("replace_outputs", replace_outputs);
  module.def("plugin_ids", [](const Paths& folders) { return plugin_ids({folders}); });

  nb::class_<Shared>(module, "Model")
      .def("start", &Shared::start)
      .def("check_numbers", &Shared::check_numbers)
      .def("process", &Shared::process, "inputs"_a.noconvert(), "targets"_a.noconvert(),
           "predictions"_a.noconvert())
      .def("predict", &Shared::predict, "inputs"_a.noconvert(), "predictions"_a.noconvert())
      .def("predict_variance", &Shared::predict_variance, "inputs"_a.noconvert(),
           "variances"_a.noconvert())
      .def("step", &Shared::step, "input"_a, "target"_a.none())
      .def("take_rows", &Shared::take_rows, "columns"_a, "learns"_a, "predictions"_a.noconvert())
      .def("save",
           [](Shared& shared) {
             const std::string bytes = shared.save();
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("save_to", &Shared::save_to)
      .def("atoms", &Shared::atoms)
      .def("facts", &Shared::facts)
      .def("columns", &Shared::columns);

  module.def(
      "create",
      [](const std::string& name, const Paths& folders, const std::string& python,
         const std::vector<std::string>& assignments, std::optional<double> scale,
         std::size_t scale_samples, std::uint64_t seed) {
        return Shared::make(name, Places{folders, python},
                            Settings{assignments, scale, scale_samples, seed})
            .release();
      },
      "name"_a, "folders"_a, "python"_a, "assignments"_a, "scale"_a.none(), "scale_samples"_a,
      "seed"_a);
  module.def("restore",
             [](const nb::bytes& bytes, const std::string& origin, const std::string& name,
                const Paths& folders, const std::string& python) {
               return Shared::make(std::string_view(bytes.c_str(), bytes.size()), origin, name,
                                   Places{folders, python})
                   .release();
             });
}

}  // namespace
}  // namespace kafbench::python

NB_MODULE(_core, module) { kafbench::python::define(module); }  // NOLINT(performance-*)
