find_package(CLI11 2.1 REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(kafbench ${sources})
target_link_libraries(kafbench
  PRIVATE kafbench::run kafbench::reports kafbench::conformance fmt::fmt CLI11::CLI11)
target_compile_definitions(kafbench PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
add_dependencies(kafbench plugins)

kafbench_embed(kafbench kafbench::cli::embedded
  plugin_source templates/plugin.cpp
  plugin_build templates/CMakeLists.txt.in
  plugin_suite templates/suite.toml
  field templates/field.toml)
