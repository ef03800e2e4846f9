// One line a kernel: TWIDDLE_KERNEL(x) lists the function `Kernel x_kernel()`.
TWIDDLE_KERNEL(toeplitz_circulant)
TWIDDLE_KERNEL(toeplitz_levinson)
TWIDDLE_KERNEL(filter_fit_levinson)
TWIDDLE_KERNEL(toeplitz_pcg)
TWIDDLE_KERNEL(toeplitz_superfast)
TWIDDLE_KERNEL(circulant_via_fft)
