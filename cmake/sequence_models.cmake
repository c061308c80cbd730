# What has been learnt of human splice sites, as part of the program.
include(${CMAKE_CURRENT_LIST_DIR}/embed_text.cmake)

foreach(file branchpoint_weights.bin human_site_counts.txt)
  cmake_path(GET file STEM name)
  embed_text(mcsplicer_library mcsplicer/sequence/models.hpp mcsplicer::models::${name}
             ${PROJECT_SOURCE_DIR}/src/sequence/models/${file})
endforeach()
