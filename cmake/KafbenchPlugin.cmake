# kafbench_add_plugin(ID SOURCE...)
#
# Builds the plugin ID.so, as the target plugin-ID, against the SDK.
function(kafbench_add_plugin id)
  set(target plugin-${id})
  add_library(${target} MODULE ${ARGN})
  target_link_libraries(${target} PRIVATE kafbench::sdk)
  set_target_properties(${target} PROPERTIES
    PREFIX "" OUTPUT_NAME ${id}
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # Hidden visibility alone would still export the standard library's template instances.
  target_link_options(${target} PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map"
    "LINKER:--no-undefined")
endfunction()
