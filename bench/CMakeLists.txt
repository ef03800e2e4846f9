find_package(benchmark CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET GLOBAL sndfile)

# The commit is looked up at every build, and only this one small file depends on it.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" flags)
set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
file(CONFIGURE OUTPUT ${build_info}.in CONTENT [[
#include "bench/support/build_info.h"
const twiddle::bench::BuildInfo twiddle::bench::build_info = {
    "@PROJECT_VERSION@", "%commit%", "%commit_date%", "@CMAKE_CXX_COMPILER_ID@ @CMAKE_CXX_COMPILER_VERSION@",
    R"flags(@flags@)flags", "@CMAKE_BUILD_TYPE@"};
]] @ONLY)
add_custom_target(twiddle_commit
  COMMAND ${CMAKE_COMMAND} -DSOURCE_DIR=${PROJECT_SOURCE_DIR} -DTEMPLATE=${build_info}.in -DOUTPUT=${build_info}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/support/build_info.cmake
  BYPRODUCTS ${build_info} COMMENT "Looking up the commit" VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(twiddle_bench STATIC ${sources} ${build_info})
target_include_directories(twiddle_bench PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(twiddle_bench
  PUBLIC twiddle::kernels twiddle_reference fmt::fmt nlohmann_json::nlohmann_json PkgConfig::sndfile
  PRIVATE benchmark::benchmark CLI11::CLI11 hwy::hwy ZLIB::ZLIB)
# Highway compiles vector_loops.cpp once for each instruction set by including it again.
set_source_files_properties(${build_info} measure/machine/vector_loops.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Reading arguments takes no time, and optimising CLI11 takes a lot.
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
# Under sanitizers the same holds for all of the harness.
target_compile_options(twiddle_bench PRIVATE $<$<CONFIG:Debug>:-O0>)

add_executable(twiddle main.cpp)
target_link_libraries(twiddle PRIVATE twiddle_bench)
set_target_properties(twiddle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET twiddle POST_BUILD COMMAND twiddle describe ${PROJECT_BINARY_DIR} VERBATIM)
  if(TWIDDLE_INSTALL)
    install(FILES ${PROJECT_BINARY_DIR}/twiddle.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
    install(FILES ${PROJECT_BINARY_DIR}/twiddle.bash RENAME twiddle
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT program)
  endif()
endif()

# See support/locations.cpp.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/data)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/problems/suites ${PROJECT_BINARY_DIR}/data/suites SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts ${PROJECT_BINARY_DIR}/data/scripts SYMBOLIC)
