# find_package(kafbench) gives the targets kafbench::sdk and kafbench::abi, and kafbench_add_plugin.

include(CMakeFindDependencyMacro)
find_dependency(hwy 1.0 CONFIG)
find_dependency(Eigen3 3.4 NO_MODULE)

include("${CMAKE_CURRENT_LIST_DIR}/kafbenchTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/KafbenchPlugin.cmake")
