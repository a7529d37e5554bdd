pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

sources_of(test_sources support sim models traces frontends)
add_executable(tests ${test_sources})
target_link_libraries(tests PRIVATE libpanelsim PkgConfig::CRITERION PkgConfig::JANSSON)
# Tests write bytes and times as plain numbers.
target_compile_options(tests PRIVATE -Wno-conversion)

sources_of(bench_sources bench)
add_executable(bench ${bench_sources} support/process.c)
target_link_libraries(bench PRIVATE libpanelsim)

foreach(target tests bench)
    add_dependencies(${target} panelsim)
    target_compile_definitions(${target} PRIVATE PANELSIM_TOOL="$<TARGET_FILE:panelsim>"
                                                 PROJECT_ROOT="${PROJECT_SOURCE_DIR}")
endforeach()
