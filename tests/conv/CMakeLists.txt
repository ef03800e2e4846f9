twiddle_add_tests(conv_tests twiddle_reference)
target_sources(conv_tests PRIVATE ${PROJECT_SOURCE_DIR}/bench/analysis/crossover.cpp)
