# pip cannot install what the build needs, so this names all that is missing at once.

function(kafbench_check_prerequisites)
  file(STRINGS "${PROJECT_SOURCE_DIR}/build-packages.txt" libraries REGEX "^[^#]")
  foreach(library IN LISTS libraries)
    separate_arguments(library)
    list(POP_FRONT library package header)
    find_path(found_${package} ${header} NO_CACHE)
    if(NOT found_${package})
      list(APPEND missing ${package})
    endif()
  endforeach()
  find_program(found_npm npm NO_CACHE)
  if(NOT found_npm)
    list(APPEND missing npm)
  endif()
  find_package(Python QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_Development.Module_FOUND)
    list(APPEND missing python3-dev)
  endif()
  if(missing)
    list(JOIN missing " " missing)
    message(FATAL_ERROR
      "kafbench cannot be built here, because these are missing. On Debian or Ubuntu, run\n"
      "  sudo apt-get install ${missing}\n"
      "Anywhere else, or without root, run scripts/setup in a clone and install from that. "
      "A wheel from scripts/wheel needs none of them.")
  endif()
endfunction()

kafbench_check_prerequisites()
