cmake_minimum_required(VERSION 3.22)
project(mcsplicer VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Splice-site usage, with intervals, from aligned RNA-seq reads")

option(MCSPLICER_TESTS "Build the tests" OFF)
option(MCSPLICER_FUZZ "Build the fuzzers; needs clang" OFF)
option(MCSPLICER_WERROR "Treat warnings as errors" OFF)
set(MCSPLICER_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_check_modules(HTSLIB REQUIRED IMPORTED_TARGET htslib>=1.16)
pkg_check_modules(XLSXWRITER REQUIRED IMPORTED_TARGET xlsxwriter)
find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)

# Fused multiply-adds stay off so that every instruction set rounds alike.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-psabi -Wno-missing-field-initializers
                    -ffp-contract=off -fno-math-errno -fno-trapping-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 sees an overlap in every "literal" + std::string
endif()
if(MCSPLICER_WERROR)
  add_compile_options(-Werror)
endif()
if(MCSPLICER_FUZZ)
  if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    message(FATAL_ERROR "MCSPLICER_FUZZ needs clang: set CXX=clang++ and use a new build folder")
  endif()
  add_compile_options(-fsanitize=fuzzer-no-link)
  set(MCSPLICER_SANITIZE address,undefined)
endif()
if(MCSPLICER_SANITIZE)
  add_compile_options(-fsanitize=${MCSPLICER_SANITIZE} -fno-sanitize-recover=all)
  if(NOT MCSPLICER_FUZZ)
    # These check every use of a pointer, at a third of the compile time. AddressSanitizer sees
    # the faults that matter.
    add_compile_options(-fno-sanitize=null,alignment,vptr,object-size,pointer-overflow)
  endif()
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${MCSPLICER_SANITIZE})
endif()

include(cmake/folder_units.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/main\\.cpp$")
add_library(mcsplicer_library STATIC ${library_sources})
group_units_by_folder(mcsplicer_library ${library_sources})
target_include_directories(mcsplicer_library PUBLIC include)
target_link_libraries(mcsplicer_library
  PUBLIC fmt::fmt Threads::Threads PkgConfig::HTSLIB Eigen3::Eigen nlohmann_json::nlohmann_json
  PRIVATE Boost::headers CLI11::CLI11 spdlog::spdlog PkgConfig::XLSXWRITER ZLIB::ZLIB)
target_compile_definitions(mcsplicer_library PRIVATE MCSPLICER_VERSION="${PROJECT_VERSION}")
include(cmake/report_page.cmake)
include(cmake/sequence_models.cmake)

add_executable(mcsplicer src/cli/main.cpp)
target_link_libraries(mcsplicer PRIVATE mcsplicer_library)

include(cmake/install.cmake)
include(cmake/package.cmake)

if(MCSPLICER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MCSPLICER_FUZZ OR (MCSPLICER_TESTS AND NOT MCSPLICER_SANITIZE))
  add_subdirectory(tests/fuzz)
endif()
