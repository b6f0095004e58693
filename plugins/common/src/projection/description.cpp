#include <common/parameters.hpp>
#include <common/projection_filter.hpp>
#include <common/step_decay.hpp>

namespace kafbench {

std::vector<Parameter> projection_parameters(InnerProduct product, Parameter width) {
  const bool closed_form = product == InnerProduct::rkhs || product == InnerProduct::analytical;
  std::vector<Parameter> list{parameters::relaxed_step(0.3), StepDecay::parameter(),
                              std::move(width)};

  Parameter coherence =
      parameters::coherence(product == InnerProduct::rkhs ? 0.9 : (closed_form ? 0.95 : 0.98));
  if (closed_form) {
    list.push_back(choice("novelty", {"coherence", "ald", "ald-nearest"},
                          "The test of a candidate atom: coherence, or approximate linear "
                          "dependence on all atoms or on the update_size most coherent."));
    list.push_back(coherence.only_with("novelty", {"coherence"}));
    list.push_back(real("ald_threshold", 0.05,
                        "Least share of a candidate's energy that must lie outside the span.")
                       .symbol("η")
                       .above(0)
                       .at_most(1)
                       .log_search(1e-4, 0.5)
                       .only_with("novelty", {"ald", "ald-nearest"}));
  } else {
    list.push_back(coherence);
  }
  if (product != InnerProduct::rkhs) {
    list.push_back(choice("coherence_space", {"own", "rkhs"},
                          "Where novelty is tested. rkhs grows the dictionary as chypass does."));
  }
  if (!closed_form) {
    list.push_back(integer("window", 20, "Recent inputs, this one included, behind coherence.")
                       .at_least(1)
                       .at_most(1e4));
  }
  if (product == InnerProduct::analytical) {
    list.push_back(choice("prior", {"flat", "gaussian"}, "The inputs' assumed distribution."));
    list.push_back(real("prior_sigma", 1, "Standard deviation of that Gaussian, about 0.")
                       .symbol("σ")
                       .above(0)
                       .times_scale()
                       .only_with("prior", {"gaussian"}));
  }
  list.insert(
      list.end(),
      {parameters::min_error(), parameters::hyperslab(),
       integer("update_size", 7, "Atoms updated in a step. 0 means all.").symbol("s"),
       // The sample metrics store r² numbers.
       parameters::budget(closed_form ? 10000 : 1000,
                          "Most atoms kept. At the budget the weakest is folded into its "
                          "neighbours to make room."),
       real("metric_blend", 0.99, "Weight of the Gram matrix against its regulariser.")
           .symbol("γ")
           .at_least(0)
           .at_most(1),
       parameters::update_regularization(0.01),
       choice("scaling", {"invariant", "paper"},
              "invariant regularisers suit data in any unit. The paper's are absolute, and stop "
              "learning once σ^L is large."),
       parameters::gaussian_only()});
  return list;
}

Complexity closed_form_complexity() {
  return {"(L + 5)r + (L + 5)s²/2 − (L − 1)s/2 + 2 + s³; ALD adds r(r + 5)/2 for each width",
          [](StepSize size) {
            const auto [l, r, s] = size;
            return (l + 5) * r + (l + 5) * s * s / 2 - (l - 1) * s / 2 + 2 + s * s * s;
          }};
}

}  // namespace kafbench
