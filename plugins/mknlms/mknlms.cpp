// Multikernel normalised LMS. Yukawa, IEEE TSP 60(9), 2012.
#include <common/families.hpp>
#include <common/kernel_nlms.hpp>
#include <common/parameters.hpp>
#include <kafbench/sdk.hpp>

namespace {

using namespace kafbench;

struct Mknlms : KernelNlms {
  static Description describe() {
    std::vector<Parameter> list = shared_parameters(parameters::widths(0.5));
    list.push_back(choice("dictionary", {"shared", "per-width"},
                          "shared gives each centre an atom of every width. per-width takes "
                          "chypass's growth rule and its normalised atoms, whose units "
                          "regularization then has."));
    list.push_back(parameters::gaussian_only());
    return {.id = "mknlms",
            .summary = "Kernel normalised LMS with several widths",
            .citation =
                "M. Yukawa, \"Multikernel adaptive filtering\", IEEE Trans. Signal Processing "
                "60(9), 2012",
            .version = "2",
            .state_version = 2,
            .parameters = list,
            .complexity = complexity(),
            .family = families::kernel_lms,
            .use_when = "Use it in place of knlms when you cannot guess one width."};
  }

  explicit Mknlms(const Settings& settings)
      : KernelNlms(settings, settings.reals("sigmas"),
                   settings.choice("dictionary") == "per-width") {}
};

}  // namespace

KAFBENCH_PLUGIN(Mknlms)
