# Gathers the licence notices of the code that is built into the program and into each report. They
# are read from the packages that the build uses, so none is copied into the repository.

# kafbench_write_notices(FILE NAMES_VARIABLE)
#
# The list NAMES_VARIABLE holds ids, each with notice_ID_title and notice_ID_text.
function(kafbench_write_notices file ids)
  set(all "")
  foreach(id IN LISTS ${ids})
    list(JOIN notice_${id}_title ", " title)
    string(APPEND all "==== ${title} ====\n\n${notice_${id}_text}\n\n")
  endforeach()
  # An unchanged file keeps its time, so that nothing is rebuilt.
  file(WRITE "${file}.new" "${all}")
  file(COPY_FILE "${file}.new" "${file}" ONLY_IF_DIFFERENT)
endfunction()

# Libraries with the same text share one notice.
macro(kafbench_add_notice ids title text_variable)
  string(STRIP "${${text_variable}}" notice_text)
  string(MD5 notice_id "${notice_text}")
  set(notice_${notice_id}_text "${notice_text}")
  list(APPEND notice_${notice_id}_title "${title}")
  list(REMOVE_DUPLICATES notice_${notice_id}_title)
  list(APPEND ${ids} ${notice_id})
  list(REMOVE_DUPLICATES ${ids})
endmacro()

# kafbench_page_notices(FILE)
#
# The chart libraries come as bundles with no list of their parts, so this takes every package that
# they depend on.
function(kafbench_page_notices file)
  set(lock_file "${PROJECT_SOURCE_DIR}/package-lock.json")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${lock_file}")
  file(READ "${lock_file}" lock)
  string(JSON packages GET "${lock}" packages)
  string(JSON count LENGTH "${packages}")
  math(EXPR last "${count} - 1")
  foreach(index RANGE ${last})
    string(JSON path MEMBER "${packages}" ${index})
    string(JSON is_for_development ERROR_VARIABLE ignored GET "${packages}" "${path}" dev)
    if(path STREQUAL "" OR is_for_development)
      continue()
    endif()
    file(GLOB licences "${PROJECT_SOURCE_DIR}/${path}/[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*")
    if(NOT licences)
      message(FATAL_ERROR "${path} has no licence file; run npm ci")
    endif()
    string(REGEX REPLACE ".*node_modules/" "" name "${path}")
    foreach(licence IN LISTS licences)
      file(READ "${licence}" text)
      kafbench_add_notice(found "${name}" text)
    endforeach()
  endforeach()
  kafbench_write_notices("${file}" found)
endfunction()

# Sets `licences` to the files of those of the packages that are installed.
function(kafbench_find_licences packages)
  if(conda_prefix)
    # scripts/setup has put them there.
    list(TRANSFORM packages REPLACE "(.+)" "${conda_prefix}/share/licences/\\1/*")
  else()
    list(TRANSFORM packages REPLACE "(.+)" "/usr/share/doc/\\1/copyright;/usr/share/licenses/\\1/*")
  endif()
  file(GLOB licences LIST_DIRECTORIES false ${packages})
  list(REMOVE_DUPLICATES licences)
  return(PROPAGATE licences)
endfunction()

# kafbench_program_notices(FILE "NAME:PACKAGE[,PACKAGE]..."...)
#
# For libraries whose headers are compiled in. PACKAGE is what a distribution may call it, and may
# hold a wildcard.
function(kafbench_program_notices file)
  foreach(library IN LISTS ARGN)
    string(REGEX REPLACE "[:,]" ";" packages "${library}")
    list(POP_FRONT packages name)
    kafbench_find_licences("${packages}")
    if(NOT licences)
      message(WARNING "The licence of ${name} was not found. Add its notice before you pass this build on.")
      set(text "Its notice was not found when this program was built.")
      kafbench_add_notice(found "${name}" text)
    endif()
    foreach(licence IN LISTS licences)
      file(READ "${licence}" text)
      # Debian lists the authors of each of Boost's files, in two megabytes. All have one licence.
      string(FIND "${text}" "Boost Software License - Version 1.0" start)
      if(name STREQUAL "Boost" AND start GREATER 0)
        string(SUBSTRING "${text}" ${start} 5000 text)
        string(FIND "${text}" "\n\n" end)
        string(SUBSTRING "${text}" 0 ${end} text)
      endif()
      # Debian keeps the longer licences in one place, and refers to them.
      string(REGEX MATCHALL "/usr/share/common-licenses/(Apache|MPL)-[0-9]\\.[0-9]" shared "${text}")
      list(APPEND referred ${shared})
      kafbench_add_notice(found "${name}" text)
    endforeach()
  endforeach()
  list(REMOVE_DUPLICATES referred)
  foreach(licence IN LISTS referred)
    file(READ "${licence}" text)
    kafbench_add_notice(found "${licence}" text)
  endforeach()
  kafbench_write_notices("${file}" found)
endfunction()
