set(packages "${PROJECT_SOURCE_DIR}/node_modules")
if(NOT EXISTS "${packages}/vega-embed/build/vega-embed.min.js")
  message(STATUS "Fetching the chart libraries with npm")
  execute_process(COMMAND npm ci --omit=dev --ignore-scripts
                  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" COMMAND_ERROR_IS_FATAL ANY)
endif()

kafbench_library(reports PUBLIC kafbench::results PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

kafbench_page_notices("${PROJECT_BINARY_DIR}/notices/reports.txt")
kafbench_embed(kafbench_reports reports
  report page/report.mustache
  index page/index.mustache
  table page/table.mustache
  plot_block page/plots.mustache
  swatch page/swatch.mustache
  style page/page.css
  chart_style page/charts.css
  league_style page/league.css
  tables page/tables.js
  theme page/theme.js
  shown page/shown.js
  axes page/axes.js
  plots page/plots.js
  tags page/tags.js
  grids page/grids.js
  searches page/searches.js
  render page/render.js
  legends page/legends.js
  readout page/readout.js
  pointer page/pointer.js
  keyboard page/keyboard.js
  stretch page/stretch.js
  figure page/figure.js
  draw page/draw.js
  latex_style latex/kafbench.sty
  latex_looks latex/looks.sty
  latex_specks latex/specks.tex
  latex_report latex/report.tex.in
  vega "${packages}/vega/build/vega.min.js"
  vega_lite "${packages}/vega-lite/build/vega-lite.min.js"
  vega_embed "${packages}/vega-embed/build/vega-embed.min.js"
  notices "${PROJECT_BINARY_DIR}/notices/reports.txt")
