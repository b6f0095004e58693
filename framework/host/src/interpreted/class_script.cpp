// A class that learns a sample at a time. Each of its models is an object in the interpreter.
#include <fmt/format.h>

#include "rehearsal.hpp"
#include "script.hpp"

namespace kafbench::host {
namespace {

class ClassScript final : public Script {
 public:
  ClassScript(const Source& source, const Dialect& dialect) : Script(source, dialect) {}

  [[nodiscard]] Offers offers() const override {
    const Findings& findings = source_.findings;
    return {.dictionary = findings.has_atoms,
            .complexity = !formula().empty(),
            .variance = findings.has_variance,
            .state = dialect_.why_unsaved.empty() && findings.why_unsaved.empty(),
            .advance = findings.has_advance,
            .complex = signature_->is_complex};
  }

  [[nodiscard]] std::string why_unsaved() const override {
    return fmt::format("{}: {}{}", id(), dialect_.why_unsaved, source_.findings.why_unsaved);
  }

  [[nodiscard]] std::unique_ptr<Model> create(const Values& values, const Form& form,
                                              std::uint64_t seed) const override {
    const bool is_taken = source_.findings.may_share_state && interpreter()->state().uses > 0;
    auto model = create_object(is_taken ? further_interpreter() : interpreter(),
                               {meaning(values), form, seed, offers()});
    note_use();
    return model;
  }

 private:
  std::vector<double> try_out(const std::shared_ptr<Interpreter>& inspector, const Values& values,
                              const Form& form) const override {
    return rehearse_object(inspector, {meaning(values), form, 1, offers()}, source_.findings);
  }

  void look_closer(const std::shared_ptr<Interpreter>& inspector, const Values& values,
                   const Form& form) const override {
    source_.findings.leans_on_predict =
        leans_on_predict(inspector, {meaning(values), form, 1, offers()});
  }

  bool mixes_outputs(const std::shared_ptr<Interpreter>& inspector, const Values& values,
                     const Form& form) const override {
    return shares_state(inspector, {meaning(values), form, 1, offers()});
  }
};

}  // namespace

std::unique_ptr<Plugin> open_class(const Source& source, const Dialect& dialect) {
  return std::make_unique<ClassScript>(source, dialect);
}

}  // namespace kafbench::host
