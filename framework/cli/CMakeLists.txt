file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(kafbench ${sources})
target_link_libraries(kafbench
  PRIVATE kafbench::run kafbench::reports kafbench::conformance fmt::fmt CLI11::CLI11
          nlohmann_json::nlohmann_json found::boost)
target_compile_definitions(kafbench PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
add_dependencies(kafbench plugins)

kafbench_program_notices("${PROJECT_BINARY_DIR}/notices/program.txt"
  "Boost:libboost1*-dev,libboost-headers,boost" "cereal:libcereal-dev,cereal,cereal*"
  "CLI11:libcli11-dev,cli11,cli11*" "Eigen:libeigen3-dev,eigen,eigen*"
  "fast_float:libfast-float-dev,fast_float,fast_float*" "fmt:libfmt-dev,fmt"
  "Highway:libhwy-dev,libhwy,highway" "muParser:libmuparser-dev,muparser,muParser*"
  "nlohmann/json:nlohmann-json3-dev,nlohmann_json,nlohmann-json,json-devel"
  "pugixml:libpugixml-dev,pugixml" "toml++:libtomlplusplus-dev,tomlplusplus,tomlplusplus*")
kafbench_embed(kafbench cli
  licence "${PROJECT_SOURCE_DIR}/LICENSE"
  notices "${PROJECT_BINARY_DIR}/notices/program.txt"
  plugin_source templates/plugin.cpp
  complex_source templates/complex_plugin.cpp
  complex_suite templates/complex_suite.toml
  plugin_build templates/CMakeLists.txt.in
  python_source templates/plugin.py
  matlab_source templates/plugin.m
  plugin_suite templates/suite.toml
  from_suite templates/from.toml
  check_system templates/check_system.toml
  check_series templates/check_series.toml
  field templates/field.toml
  complex_field templates/complex_field.toml
  cubic templates/cubic.toml
  drift templates/drift.toml
  season templates/season.toml)
