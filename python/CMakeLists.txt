# The Python package. pip builds it through pyproject.toml, with the installed tree inside it.

if(NOT SKBUILD)
  set(Python_EXECUTABLE "${PROJECT_SOURCE_DIR}/build/venv/bin/python" CACHE FILEPATH
      "A Python that has nanobind")
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind REQUIRED CONFIG)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
# With nanobind's backend in a package of its own, one module serves every Python from 3.10 on.
# The package's name becomes a macro, in which the lint would take a hyphen for a minus.
nanobind_add_module(_core BACKEND_MODULE nanobind_backend BACKEND_PYPI nanobind_backend
                    NB_SUPPRESS_WARNINGS NOMINSIZE ${sources})
target_link_libraries(_core PRIVATE kafbench::deploy kafbench::results kafbench::settings fmt::fmt)
target_compile_definitions(_core PRIVATE KAFBENCH_VERSION="${PROJECT_VERSION}")
add_dependencies(_core kafbench)
if(conda_prefix AND Python_INCLUDE_DIRS MATCHES "^/usr/include/")
  # Debian's pyconfig.h includes another from there, where conda-forge's compiler does not look.
  target_compile_options(_core PRIVATE -idirafter /usr/include)
endif()

if(SKBUILD)
  install(TARGETS _core DESTINATION .)
  install(FILES example.ipynb DESTINATION share/doc/kafbench)
  file(GLOB licence "${nanobind_DIR}/../../nanobind-*.dist-info/licenses/LICENSE")
  install(FILES "${licence}" DESTINATION share/doc/kafbench/third-party-licences RENAME nanobind.txt)
  return()
endif()

# With build/python on $PYTHONPATH, the package runs from its sources and from this build.
set(package "${CMAKE_CURRENT_BINARY_DIR}/kafbench")
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package}")
file(MAKE_DIRECTORY "${package}/share/kafbench")
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/kafbench" kafbench/*.py*)
foreach(file IN LISTS modules)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/kafbench/${file}" "${package}/${file}" SYMBOLIC)
endforeach()
foreach(folder bin lib ${KAFBENCH_DRIVER_SUBDIR})
  file(CREATE_LINK "${PROJECT_BINARY_DIR}/${folder}" "${package}/${folder}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/suites" "${package}/share/kafbench/suites" SYMBOLIC)
