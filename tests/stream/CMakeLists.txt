twiddle_add_tests(stream_tests twiddle_kernels twiddle_oracle ${CMAKE_DL_LIBS})
