// One line a kernel: TWIDDLE_KERNEL(x) lists the function `Kernel x_kernel()`.
TWIDDLE_KERNEL(stream_direct)
TWIDDLE_KERNEL(stream_partitioned)
TWIDDLE_KERNEL(stream_non_uniform)
