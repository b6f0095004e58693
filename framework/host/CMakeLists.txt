kafbench_library(host
  PUBLIC kafbench::abi kafbench::base
  PRIVATE found::boost fmt::fmt nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_definitions(kafbench_host
  PRIVATE KAFBENCH_PLUGIN_SUBDIR="${KAFBENCH_PLUGIN_SUBDIR}"
          KAFBENCH_DRIVER_SUBDIR="${KAFBENCH_DRIVER_SUBDIR}"
          KAFBENCH_CONDA_SUBDIR="${KAFBENCH_CONDA_SUBDIR}")

# The build folder is laid out as an installed tree is.
file(GLOB_RECURSE drivers RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/drivers" CONFIGURE_DEPENDS
     drivers/*.py drivers/*.m)
foreach(file ${drivers})
  configure_file(drivers/${file} "${PROJECT_BINARY_DIR}/${KAFBENCH_DRIVER_SUBDIR}/${file}" COPYONLY)
endforeach()

# Published MATLAB code draws and waits as it goes. Each of these gets a stand-in that does neither.
set(drawing
  annotation area axes bar barh beep box caxis cla clabel clc clf close colorbar colormap contour
  contourf drawnow errorbar exportgraphics figure fill findall findobj fplot gca gcf grid
  histogram hold image imagesc imshow input legend line linkaxes loglog mesh msgbox nexttile patch
  pause pcolor plot plot3 plotyy polar print quiver rectangle saveas savefig scatter scatter3
  semilogx semilogy set sgtitle shading shg sound soundsc stairs stem subplot suptitle surf text
  tiledlayout title view waitbar waitforbuttonpress xlabel xline xticklabels xticks ylabel yline
  yticklabels yticks yyaxis zlabel zoom)
set(measuring axis get xlim ylim zlim)
foreach(name IN LISTS drawing measuring)
  set(result "struct()")
  if(name IN_LIST measuring)
    set(result "[0, 1, 0, 1]")
  endif()
  configure_file(no_plot.m.in "${PROJECT_BINARY_DIR}/${KAFBENCH_DRIVER_SUBDIR}/octave/no_plots/${name}.m"
                 @ONLY)
endforeach()
