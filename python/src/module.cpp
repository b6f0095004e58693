// kafbench._core, whose types are in _core.pyi. Only the package itself calls it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/complex.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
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
using ComplexVector =
    nb::ndarray<const std::complex<double>, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Output = nb::ndarray<double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Columns =
    std::map<std::size_t, std::variant<Vector, ComplexVector, std::vector<std::string>>>;
using Samples = std::tuple<std::size_t, std::size_t, bool, bool>;  // a deploy::Signature
using Paths = std::vector<std::filesystem::path>;

auto numbers_in(const auto& array) { return std::span(array.data(), array.size()); }

deploy::Signature signature_in(const Samples& samples) {
  const auto [dimension, outputs, has_complex_inputs, has_complex_targets] = samples;
  return {dimension, outputs, has_complex_inputs, has_complex_targets};
}

// NumPy's complex numbers would let themselves be cut to their real parts.
double real_number(nb::handle number) {
  if (!PyFloat_Check(number.ptr()) && !PyLong_Check(number.ptr())) {
    const nb::object type = nb::getattr(number, "dtype", nb::none());
    if (nb::getattr(type, "kind", nb::none()).equal(nb::str("c")))
      throw nb::type_error("a complex number is not real");
  }
  double value = 0;
  if (!nb::try_cast(number, value)) throw nb::type_error("this is not a real number");
  return value;
}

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

// A row of `answers` has the prediction of each output. If `is_whole`, it then has their lower
// ends, their upper ends, their alarms, the lead, and whether there were stand-ins.
std::size_t outputs_in(const Output& answers, bool is_whole) {
  return is_whole ? (answers.shape(1) - 2) / 4 : answers.shape(1);
}

void write_reply(const deploy::Reply& reply, bool is_whole, const Output& answers,
                 std::size_t row) {
  double* next = std::ranges::copy(reply.predictions, answers.data() + row * answers.shape(1)).out;
  if (!is_whole) return;
  next = std::ranges::transform(reply.answers, next, &schedule::Answer::lower).out;
  next = std::ranges::transform(reply.answers, next, &schedule::Answer::upper).out;
  next = std::ranges::transform(reply.answers, next, &schedule::Answer::is_alarm).out;
  next[0] = static_cast<double>(reply.lead);
  next[1] = reply.rests_on_stand_ins() ? 1 : 0;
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

  void start(const Samples& samples) {
    const auto turn = take_turn(mutex_);
    without_gil([&] { filter_->start(signature_in(samples)); });
  }

  void check_numbers(const Matrix& inputs, const Matrix& targets, const Samples& samples) {
    const auto turn = take_turn(mutex_);
    without_gil([&] {
      filter_->check_numbers(numbers_in(inputs), numbers_in(targets), signature_in(samples));
    });
  }

  void process(const Matrix& inputs, const Matrix& targets, const Output& predictions) {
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

  // For real inputs and one real target. To release the GIL would take longer than most steps do.
  double step(const nb::list& features, nb::handle given_target) {
    std::vector<double> input;
    input.reserve(features.size());
    for (const nb::handle feature : features) input.push_back(real_number(feature));
    std::optional<double> target;
    if (!given_target.is_none()) target = real_number(given_target);
    const auto turn = take_turn(mutex_);
    const auto targets = target ? std::span(&*target, 1) : std::span<double>();
    double prediction = 0;
    filter_->check(input, input.size(), targets);
    check_outputs(1);
    target ? filter_->process(input, targets, {&prediction, 1})
           : filter_->predict(input, {&prediction, 1});
    warn();
    return prediction;
  }

  // `targets` may have no columns.
  void answer_samples(const Matrix& inputs, const Matrix& targets, const Output& answers) {
    const std::size_t width = inputs.shape(1);
    const std::size_t given = targets.shape(1);
    const auto turn = take_turn(mutex_);
    without_gil([&] { filter_->check(numbers_in(inputs), width, numbers_in(targets)); });
    check_outputs(outputs_in(answers, true));
    if (given > 0) check_outputs(given);
    if (inputs.shape(0) != answers.shape(0) || targets.shape(0) != answers.shape(0))
      throw std::invalid_argument("the sizes differ");
    in_blocks(answers.shape(0), [&](std::size_t first, std::size_t count) {
      for (std::size_t n = first; n < first + count; ++n)
        write_reply(filter_->answer(numbers_in(inputs).subspan(n * width, width),
                                    numbers_in(targets).subspan(n * given, given)),
                    true, answers, n);
    });
    warn();
  }

  void set_interval(double level) {
    const auto turn = take_turn(mutex_);
    filter_->set_interval(level);
  }

  void thaw() {
    const auto turn = take_turn(mutex_);
    filter_->thaw();
  }

  void take_rows(const Columns& columns, bool learns, bool is_whole, const Output& predictions) {
    std::map<std::size_t, Cells> cells;
    for (const auto& [place, column] : columns) {
      if (const auto* numbers = std::get_if<Vector>(&column)) {
        cells[place] = numbers_in(*numbers);
      } else if (const auto* values = std::get_if<ComplexVector>(&column)) {
        cells[place] = numbers_in(*values);
      } else {
        cells[place] = std::get<std::vector<std::string>>(column);
      }
    }
    const auto turn = take_turn(mutex_);
    std::unique_ptr<Filter::Rows> rows;
    without_gil([&] {
      rows = std::make_unique<Filter::Rows>(*filter_, cells, predictions.shape(0), learns);
    });
    check_outputs(outputs_in(predictions, is_whole));
    in_blocks(predictions.shape(0), [&](std::size_t first, std::size_t count) {
      for (const std::size_t row : std::span(rows->order()).subspan(first, count))
        write_reply(rows->answer(row), is_whole, predictions, row);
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
    all["needs_complex"] = filter_->needs_complex();
    all["wrapping"] = has_started ? deployed->describe_wrapping() : "";
    all["task"] = as_text(has_started ? deploy::describe_task(*deployed) : "");
    all["scale"] = has_started ? std::optional(deployed->scale) : std::nullopt;
    all["learned"] = has_started ? deployed->learned : 0;
    return all;
  }

  // Its signature, and how many numbers each target has.
  nb::object form() {
    const auto turn = take_turn(mutex_);
    const deploy::Deployment* deployed = filter_->deployment();
    if (deployed == nullptr) return nb::none();
    const auto [dimension, outputs, has_complex_inputs, has_complex_targets] = deployed->signature;
    nb::list parts;
    for (const deploy::TargetState& target : deployed->targets) parts.append(target.parts);
    return nb::make_tuple(Samples(dimension, outputs, has_complex_inputs, has_complex_targets),
                          parts);
  }

  nb::list columns() {
    const auto turn = take_turn(mutex_);
    nb::list all;
    const pipeline::Feed* feed = filter_->feed();
    if (feed == nullptr) return all;
    const std::vector<std::size_t> needed = feed->columns();
    const std::vector<std::size_t> targets = feed->target_columns();
    const std::vector<std::size_t> past = feed->past_inputs();
    for (std::size_t i = 0; i < feed->format().names.size(); ++i) {
      const datasets::Spelling& spelling = feed->format().spellings[i];
      nb::list labels;
      for (const std::string& label : spelling.labels) labels.append(as_text(label));
      std::optional<std::size_t> output;
      if (const auto found = std::ranges::find(targets, i); found != targets.end())
        output = found - targets.begin();
      all.append(nb::make_tuple(as_text(feed->format().names[i]), std::ranges::count(needed, i) > 0,
                                output, spelling.kind == datasets::Content::numbers, labels,
                                spelling.zone.has_value(), std::ranges::count(past, i) > 0));
    }
    return all;
  }

 private:
  void on_samples(const Matrix& inputs, std::span<const double> targets, const Output& answers,
                  const auto& call) {
    if (inputs.shape(0) != answers.shape(0)) throw std::invalid_argument("the sizes differ");
    const auto turn = take_turn(mutex_);
    const std::size_t width = inputs.shape(1);
    const std::size_t outputs = answers.shape(1);
    without_gil([&] { filter_->check(numbers_in(inputs), width, targets); });
    check_outputs(outputs);
    in_blocks(answers.shape(0), [&](std::size_t first, std::size_t count) {
      call(numbers_in(inputs).subspan(first * width, count * width),
           numbers_in(answers).subspan(first * outputs, count * outputs));
    });
    warn();
  }

  // Another thread's first samples may have settled the model since the caller looked.
  void check_outputs(std::size_t numbers) const {
    if (numbers != filter_->deployment()->shape.outputs)
      throw std::invalid_argument("the model has other targets than these");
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
  module.def("plugin_ids", [](const Paths& folders) { return deploy::plugin_ids({folders}); });

  nb::class_<Shared>(module, "Model")
      .def("start", &Shared::start)
      .def("check_numbers", &Shared::check_numbers)
      .def("process", &Shared::process, "inputs"_a.noconvert(), "targets"_a.noconvert(),
           "predictions"_a.noconvert())
      .def("predict", &Shared::predict, "inputs"_a.noconvert(), "predictions"_a.noconvert())
      .def("predict_variance", &Shared::predict_variance, "inputs"_a.noconvert(),
           "variances"_a.noconvert())
      .def("step", &Shared::step, "input"_a, "target"_a.none())
      .def("take_rows", &Shared::take_rows, "columns"_a, "learns"_a, "is_whole"_a,
           "predictions"_a.noconvert())
      .def("answer_samples", &Shared::answer_samples, "inputs"_a.noconvert(),
           "targets"_a.noconvert(), "answers"_a.noconvert())
      .def("set_interval", &Shared::set_interval)
      .def("thaw", &Shared::thaw)
      .def("save",
           [](Shared& shared) {
             const std::string bytes = shared.save();
             return nb::bytes(bytes.data(), bytes.size());
           })
      .def("save_to", &Shared::save_to)
      .def("atoms", &Shared::atoms)
      .def("facts", &Shared::facts)
      .def("form", &Shared::form)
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
