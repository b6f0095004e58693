# kafbench_embed(TARGET PART NAME FILE [NAME FILE]...)
#
# Builds each FILE into TARGET as `std::string_view kafbench::PART::embedded::NAME()`, declared in
# "PART_embedded.hpp". Each header has its own name, since the lint reads the parts as one unit.
# The assembler reads the files, which is much quicker than compiling them as arrays.
function(kafbench_embed target part)
  set(namespace kafbench::${part}::embedded)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/embedded")
  set(header "#pragma once\n#include <string_view>\nnamespace ${namespace} {\n")
  set(source "#include \"${part}_embedded.hpp\"\n")
  set(pairs ${ARGN})
  while(pairs)
    list(POP_FRONT pairs name file)
    cmake_path(ABSOLUTE_PATH file)
    list(APPEND files "${file}")
    set(symbol "${target}_${name}")
    string(APPEND header "std::string_view ${name}();\n")
    string(APPEND source
      "asm(R\"(.pushsection .rodata\n${symbol}: .incbin \"${file}\"\n${symbol}_end:\n.popsection)\");\n"
      "extern \"C\" [[gnu::visibility(\"hidden\")]] const char ${symbol}[], ${symbol}_end[];\n"
      "std::string_view ${namespace}::${name}() { return {${symbol}, ${symbol}_end}; }\n")
    # The checksum makes a changed file a changed source, for compiler caches too.
    file(SHA256 "${file}" checksum)
    string(APPEND source "static_assert(sizeof \"${checksum}\" > 1);\n")
  endwhile()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  file(CONFIGURE OUTPUT "${folder}/${part}_embedded.hpp" CONTENT "${header}}\n" @ONLY)
  file(CONFIGURE OUTPUT "${folder}/embedded.cpp" CONTENT "${source}" @ONLY)
  target_sources(${target} PRIVATE "${folder}/embedded.cpp")
  # ccache keeps no unit that has .incbin, so this one stays apart from the rest.
  set_source_files_properties("${folder}/embedded.cpp" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
