// One line a kernel: TWIDDLE_KERNEL(x) lists the function `Kernel x_kernel()`.
TWIDDLE_KERNEL(image_direct)
TWIDDLE_KERNEL(image_via_fft)
TWIDDLE_KERNEL(image_overlap_save)
