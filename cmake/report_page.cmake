# The report's page. The scripts become one, so each must come after those it uses when it loads.
include(${CMAKE_CURRENT_LIST_DIR}/embed_text.cmake)

function(embed_page_files name)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/src/report/page/ OUTPUT_VARIABLE files)
  embed_text(mcsplicer_library mcsplicer/report/page_files.hpp mcsplicer::page_files::${name} ${files})
endfunction()

embed_page_files(html report.html)
embed_page_files(style report.css)
embed_page_files(script dom.js data.js charts.js quality.js clustering.js gene.js volcano.js
                        search.js columns.js results.js changes.js main.js)
