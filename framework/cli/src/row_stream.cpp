#include "row_stream.hpp"

#include <fmt/compile.h>

#include <cmath>
#include <datasets/complex_text.hpp>

#include "terminal.hpp"

namespace kafbench::cli {

void print_answers(const deploy::Deployment& deployment, std::span<const double> answers) {
  fmt::memory_buffer line;
  for (const deploy::TargetState& target : deployment.targets) {
    const double real = answers[target.first];
    if (std::isnan(real)) {
      line.append(std::string_view("nan"));
    } else if (target.parts == 1) {
      fmt::format_to(fmt::appender(line), FMT_COMPILE("{}"), real);
    } else {
      line.append(datasets::complex_text({real, answers[target.first + 1]}));
    }
    line.push_back(&target == &deployment.targets.back() ? '\n' : ',');
  }
  print_text({line.data(), line.size()});
}

}  // namespace kafbench::cli
