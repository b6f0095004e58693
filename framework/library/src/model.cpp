// The C interface, which nothing that is thrown may cross.
#include <dlfcn.h>

#include <cstdio>
#include <host/registry.hpp>
#include <mutex>

#include "served_model.hpp"

struct kafbench_model : kafbench::library::ServedModel {
  using ServedModel::ServedModel;
};

namespace {

// To keep a message must not itself be able to fail.
thread_local std::array<char, 2048> last_error{};

kafbench_model_status failed(kafbench_model_status status, const char* message) {
  std::snprintf(last_error.data(), last_error.size(), "%s", message);
  return status;
}

// `otherwise` is for any fault but a broken model.
kafbench_model_status guarded(kafbench_model_status otherwise, const auto& call) noexcept {
  try {
    call();
    return KAFBENCH_MODEL_OK;
  } catch (const kafbench::deploy::Broken& error) {
    return failed(KAFBENCH_MODEL_BROKEN, error.what());
  } catch (const std::exception& error) {
    return failed(otherwise, error.what());
  } catch (...) {
    return failed(otherwise, "an exception of unknown type");
  }
}

// The plugins lie beside this library, wherever it has been put.
void find_installation() {
  static std::once_flag once;
  std::call_once(once, [] {
    Dl_info own{};
    if (dladdr(&once, &own) != 0)
      kafbench::host::use_installation(
          std::filesystem::canonical(own.dli_fname).parent_path().parent_path());
  });
}

const char* name_at(const std::vector<std::string>& names, std::size_t index) {
  return index < names.size() ? names[index].c_str() : nullptr;
}

}  // namespace

const char* kafbench_model_error() { return last_error.data(); }

kafbench_model* kafbench_model_open(const char* path, const char* plugin_folder) {
  std::unique_ptr<kafbench_model> model;
  guarded(KAFBENCH_MODEL_BAD_INPUT, [&] {
    if (path == nullptr) throw std::invalid_argument("the path is null");
    find_installation();
    std::vector<std::filesystem::path> folders;
    if (plugin_folder != nullptr) folders.emplace_back(plugin_folder);
    model = std::make_unique<kafbench_model>(path, folders);
  });
  return model.release();
}

void kafbench_model_close(kafbench_model* model) {
  const std::unique_ptr<kafbench_model> owner(model);
}

kafbench_model_status kafbench_model_take(kafbench_model* model, const kafbench_cell* cells,
                                          size_t count, kafbench_answer* answers, size_t room) {
  const kafbench_model_status status = guarded(KAFBENCH_MODEL_BAD_INPUT, [&] {
    if (model == nullptr || answers == nullptr || (cells == nullptr && count > 0))
      throw std::invalid_argument("the model, the cells or the answers are null");
    model->take({cells, count}, {answers, room});
  });
  constexpr double none = kafbench::datasets::no_value;
  if (status != KAFBENCH_MODEL_OK && answers != nullptr)
    std::fill_n(answers, std::min(room, model != nullptr ? model->targets().size() : 1),
                kafbench_answer{none, none, none, none});
  return status;
}

kafbench_model_status kafbench_model_save(kafbench_model* model, const char* path) {
  if (model == nullptr || path == nullptr)
    return failed(KAFBENCH_MODEL_BAD_INPUT, "the model or the path is null");
  return guarded(KAFBENCH_MODEL_NOT_SAVED, [&] { model->save(path); });
}

kafbench_model_status kafbench_model_thaw(kafbench_model* model) {
  if (model == nullptr) return failed(KAFBENCH_MODEL_BAD_INPUT, "the model is null");
  return guarded(KAFBENCH_MODEL_BAD_INPUT, [&] { model->thaw(); });
}

const char* kafbench_model_column(const kafbench_model* model, size_t index) {
  return model != nullptr ? name_at(model->columns(), index) : nullptr;
}

const char* kafbench_model_target(const kafbench_model* model, size_t index) {
  return model != nullptr ? name_at(model->targets(), index) : nullptr;
}

const char* kafbench_model_task(const kafbench_model* model) {
  return model != nullptr ? model->task().c_str() : nullptr;
}

const char* kafbench_model_remark(kafbench_model* model) {
  const char* remark = nullptr;
  if (model != nullptr) guarded(KAFBENCH_MODEL_BAD_INPUT, [&] { remark = model->next_remark(); });
  return remark;
}
