kafbench_library(suite
  PUBLIC kafbench::choice kafbench::datasets kafbench::results kafbench::schedule kafbench::settings
  PRIVATE fmt::fmt)
