find_package(Boost 1.74 REQUIRED)

kafbench_library(host PUBLIC kafbench::abi kafbench::base PRIVATE Boost::headers fmt::fmt ${CMAKE_DL_LIBS})
target_compile_definitions(kafbench_host
  PRIVATE BOOST_DLL_USE_STD_FS KAFBENCH_PLUGIN_SUBDIR="${KAFBENCH_PLUGIN_SUBDIR}")
