kafbench_library(sdk OF_PLUGINS PUBLIC kafbench::abi Eigen3::Eigen PRIVATE hwy::hwy)
target_compile_features(kafbench_sdk PUBLIC cxx_std_20)

# A plugin takes only the objects that it uses, and Highway includes routines.cpp on its own terms.
set_target_properties(kafbench_sdk PROPERTIES UNITY_BUILD OFF)
