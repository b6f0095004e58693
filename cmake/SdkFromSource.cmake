# The targets of the SDK, as the wheel has them. A wheel is used with another compiler, Eigen and
# Highway than it was built with, and a compiled SDK would fit none of them. So it has the sources,
# and a plugin's first build compiles them too.
if(TARGET kafbench::sdk)
  return()
endif()

block()
  cmake_path(SET prefix NORMALIZE "${CMAKE_CURRENT_LIST_DIR}/../../..")
  add_library(kafbench::abi INTERFACE IMPORTED GLOBAL)
  target_include_directories(kafbench::abi INTERFACE "${prefix}/include")

  file(GLOB sources "${prefix}/share/kafbench/sdk/*.cpp")
  add_library(kafbench_sdk STATIC EXCLUDE_FROM_ALL ${sources})
  add_library(kafbench::sdk ALIAS kafbench_sdk)
  target_include_directories(kafbench_sdk PRIVATE "${prefix}/share/kafbench/sdk")
  target_link_libraries(kafbench_sdk PUBLIC kafbench::abi Eigen3::Eigen PRIVATE hwy::hwy)
  target_compile_features(kafbench_sdk PUBLIC cxx_std_20)
  target_compile_options(kafbench_sdk PRIVATE -O2 -DNDEBUG -ffp-contract=off)
  set_target_properties(kafbench_sdk PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden UNITY_BUILD OFF)
endblock()
