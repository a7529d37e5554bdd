set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${built_examples}")

set(gradient TOP gradient_bench SOURCES gradient_bench.sv gradient_driver.sv)
panelsim_add_bench(gradient_bench ${gradient})
panelsim_add_bench(gradient_bench_40mhz ${gradient} PARAMETERS CLOCK_MHZ=40)

# No example, but the tests' bench for the other ports.
panelsim_add_bench(ports_bench TOP ports_bench SOURCES "${PROJECT_SOURCE_DIR}/tests/frontends/ports_bench.sv")

add_dependencies(tests gradient_bench gradient_bench_40mhz ports_bench)
