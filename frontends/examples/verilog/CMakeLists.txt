set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${built_examples}")

set(gradient TOP gradient_bench SOURCES gradient_bench.sv gradient_driver.sv)
panelsim_add_bench(gradient_bench ${gradient})
panelsim_add_bench(gradient_bench_40mhz ${gradient} PARAMETERS CLOCK_MHZ=40)

# No examples, but the tests' benches for the other ports.
panelsim_add_bench(ports_bench TOP ports_bench SOURCES "${PROJECT_SOURCE_DIR}/tests/frontends/ports_bench.sv")
panelsim_add_bench(rgb_6800_bench TOP rgb_6800_bench SOURCES "${PROJECT_SOURCE_DIR}/tests/frontends/rgb_6800_bench.sv")

add_dependencies(tests gradient_bench gradient_bench_40mhz ports_bench rgb_6800_bench)
