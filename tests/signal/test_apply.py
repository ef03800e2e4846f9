"""`apply` against SciPy, for every kind and mode."""

import numpy as np
import pytest
import scipy.fft
import scipy.linalg
import scipy.ndimage
import scipy.signal
from signal_helpers import assert_close, noise

TRIG = [f"{family}{number}" for family in ("dct", "dst") for number in (1, 2, 3, 4)]
TRANSFORMS = ["fft", "ifft", "rfft", "irfft", *TRIG]
MODES = ["full", "same", "valid", "circular", "reflect"]


def transform_input(kind, *shape):
    return noise(*shape, complex_values=kind in ("fft", "ifft", "irfft"))


def scipy_transform(kind, x, axes=(0,), norm=None):
    if kind in ("dst2", "dst3") and norm == "ortho":  # SciPy 1.10's are not orthonormal.
        matrix = scipy.fft.dst(np.eye(len(x)), axis=0)
        matrix /= np.linalg.norm(matrix, axis=1, keepdims=True)
        return (matrix if kind == "dst2" else matrix.T) @ x
    if kind in TRIG:
        return getattr(scipy.fft, kind[:3] + "n")(x, type=int(kind[3]), axes=axes, norm=norm)
    return getattr(scipy.fft, kind + "n")(x, axes=axes, norm=norm)


def scipy_convolution(x, taps, mode):
    if mode == "reflect":
        return scipy.ndimage.convolve1d(x, taps, mode="reflect")
    if mode == "circular":
        return sum(tap * np.roll(x, lag) for lag, tap in enumerate(taps))
    return scipy.signal.convolve(x, taps, mode, method="direct")


@pytest.mark.parametrize("kind", TRANSFORMS)
def test_transforms_each_channel(work, kind):
    for length in (2, 45, 64, 101):
        x = transform_input(kind, length, 2)
        assert_close(work.array("apply", kind, x), scipy_transform(kind, x))
    assert_close(work.array("apply", f"{kind}:ortho", x), scipy_transform(kind, x, norm="ortho"))
    assert_close(work.array("apply", f"{kind}:inplace", x), scipy_transform(kind, x))
    assert_close(work.array("apply", f"{kind}:batch=2", x), scipy_transform(kind, x))
    single = work.array("apply", f"{kind}:f32", x)
    assert single.real.dtype == np.float32
    assert_close(single, scipy_transform(kind, x), 1e-5)


@pytest.mark.parametrize("kind", TRANSFORMS)
def test_transforms_a_matrix(work, kind):
    x = transform_input(kind, 6, 9)
    expected = scipy_transform(kind, x, axes=(0, 1))
    size = "6x16" if kind == "irfft" else "6x9"
    assert_close(work.array("apply", kind, x, "--matrix"), expected)
    assert_close(work.array("apply", f"{kind}:{size}", np.asfortranarray(x)), expected)
    assert_close(
        work.array("apply", f"{kind}:{size}:batch=2", np.tile(x.ravel(), 2)), np.vstack([expected] * 2)
    )


@pytest.mark.parametrize(
    ("problem", "shape", "function", "options"),
    [
        ("fft", (3, 4, 5), "fftn", {}),
        ("ifft:2x1x3x5x2:ortho", (2, 1, 3, 5, 2), "ifftn", {"norm": "ortho"}),
        ("fft:axis=0", (6, 5), "fftn", {"axes": [0]}),
        ("fft:axis=1", (1, 5), "fftn", {"axes": [1]}),
        ("fft:3x4:batch=2", (2, 3, 4), "fftn", {"axes": [1, 2]}),
        ("rfft", (3, 4, 7), "rfftn", {}),
        ("rfft:axis=0:axis=1", (3, 6, 5), "rfftn", {"axes": [0, 1]}),
        ("irfft", (3, 4, 5), "irfftn", {}),
        ("irfft:axis=1", (3, 4, 5), "irfftn", {"axes": [1]}),
        ("irfft:3x4x9", (3, 4, 5), "irfftn", {"s": (3, 4, 9)}),
        ("dct", (2, 3, 4, 5), "dctn", {}),
        ("dct4:axis=0:axis=2:ortho", (4, 3, 5), "dctn", {"type": 4, "axes": [0, 2], "norm": "ortho"}),
        ("idct1", (7,), "idctn", {"type": 1}),
        ("idst", (3, 4, 5), "idstn", {}),
        ("idst3:4x3x2:axis=1", (4, 3, 2), "idstn", {"type": 3, "axes": [1]}),
    ],
)
def test_arrays_of_any_rank(work, problem, shape, function, options):
    x = noise(*shape, complex_values=function in ("fftn", "ifftn", "irfftn"))
    expected = getattr(scipy.fft, function)(x, **options)
    assert_close(work.array("apply", problem, np.asfortranarray(x) if len(problem) % 2 else x), expected)
    assert work.last.stderr == ""


def test_text_holds_an_array_row_after_row(work):
    x = noise(2, 3, 4)
    printed = np.loadtxt(work.succeed("apply", "dct:2x3x4", x.ravel()).stdout.splitlines())
    assert_close(printed, scipy.fft.dctn(x).reshape(6, 4))


def test_a_matrix_keeps_a_first_column_that_counts(work):
    x = np.column_stack([np.arange(9), noise(9)])
    text = "\n".join(f"{a} {b}" for a, b in x).encode()
    assert_close(work.array("apply", "dct", text, "--matrix"), scipy.fft.dctn(x))


def test_what_a_plugin_prints_stays_out_of_the_data(work, compile_plugin):
    plugin = compile_plugin("""
        #include <stdio.h>
        #include <unistd.h>
        #include <twiddle/plugin.h>
        static char token;
        __attribute__((constructor)) static void loaded(void) { puts("loaded"); }
        __attribute__((destructor)) static void unloaded(void) { puts("unloaded"); }
        static void *plan(const twiddle_problem *p) { puts("planning"); fflush(stdout); return &token; }
        static void execute(void *plan, const void *in, void *out) {
          if (write(1, "running", 7) == 7) ((double *)out)[0] = *(const double *)in;
        }
        static void destroy(void *plan) {}
        static const twiddle_kernel kernels[] = {{.name = "talker", .kinds = "fft rfft irfft",
                                                  .plan = plan, .execute = execute, .destroy = destroy}};
        TWIDDLE_PLUGIN(kernels)""")
    for arguments in (
        ["apply", "fft", b"5"],
        ["filter", b"5", "--rate", 2, "--lowpass", 1],
        ["spectrum", b"5"],
        ["spectrum", b"5", "--points", 1, "--out", "-"],
    ):
        outcome = work.succeed(*arguments, "--plugin", plugin)
        assert outcome.stdout == work.succeed(*arguments).stdout
        assert all(word in outcome.stderr for word in ("loaded", "planning", "running", "unloaded"))


def test_inverses_unscaled_and_of_odd_size(work):
    x = noise(8, complex_values=True)
    assert_close(work.array("apply", "ifft:unscaled", x), 8 * scipy.fft.ifft(x))
    assert_close(work.array("apply", "irfft:15", x), scipy.fft.irfft(x, 15))


@pytest.mark.parametrize("n", [1, 6, 15])
def test_mdct_is_its_matrix(work, n):
    matrix = np.cos(np.pi / n * np.outer(np.arange(n) + 0.5, np.arange(2 * n) + 0.5 + n / 2))
    assert_close(work.array("apply", "mdct", noise(2 * n)), matrix @ noise(2 * n))
    assert_close(work.array("apply", "imdct", noise(n)), matrix.T @ noise(n) / n)


def test_a_batch_in_one_column_is_consecutive_blocks(work):
    x = noise(24)
    assert_close(work.array("apply", "rfft:batch=3", x), scipy.fft.rfft(x.reshape(3, 8)).ravel())


@pytest.mark.parametrize("mode", MODES)
def test_convolution(work, mode):
    for n, count in [(50, 1), (50, 7), (50, 8), (5, 12), (700, 300)]:
        x, taps = noise(n), noise(count)
        assert_close(work.array("apply", f"conv:{mode}", x, taps), scipy_convolution(x, taps, mode))
    x, taps = noise(40), noise(9, complex_values=True)
    assert_close(work.array("apply", f"conv:{mode}", x, taps), scipy_convolution(x, taps, mode))
    taps = np.hanning(9)
    assert_close(
        work.array("apply", f"conv:{mode}:symmetric:fixed", x, taps), scipy_convolution(x, taps, mode)
    )


def test_channels_pair_with_their_own_taps(work):
    x, taps = noise(20, 2), noise(3, 2)
    for inputs, operands in [(x, taps), (x[:, :1], taps), (x, taps[:, :1])]:
        expected = np.column_stack([np.convolve(inputs[:, c], operands[:, c]) for c in (0, -1)])
        assert_close(work.array("apply", "conv", inputs, operands), expected)


def test_toeplitz_product(work):
    x, lags = noise(5), noise(12)
    assert_close(work.array("apply", "toeplitz", x, lags), scipy.linalg.toeplitz(lags[4:], lags[4::-1]) @ x)


def test_toeplitz_solve(work):
    b, column = noise(30), 0.6 ** np.arange(30)
    assert_close(work.array("apply", "toeplitz-solve", b, column), scipy.linalg.solve_toeplitz(column, b))


def test_filter_fit(work):
    known_output, known_input = noise(60), noise(60, seed=1)
    expected = scipy.linalg.lstsq(scipy.linalg.circulant(known_input)[:, :5], known_output)[0]
    assert_close(work.array("apply", "filter-fit:taps=5", known_output, known_input), expected)


@pytest.mark.parametrize("kernel", ["direct", "split-radix", "fftw", "eigen"])
def test_any_kernel(work, kernel):
    assert_close(work.array("apply", "fft", noise(16), "--kernel", kernel), scipy.fft.fft(noise(16)))


def test_a_plugin_computes_even_if_it_is_wrong(work, compile_plugin):
    plugin = compile_plugin("""
        #include <stddef.h>
        #include <twiddle/plugin.h>
        static char token;
        static void *plan(const twiddle_problem *p) { return p->n == 2 ? &token : NULL; }
        static void execute(void *plan, const void *in, void *out) {
          for (int i = 0; i < 4; ++i) ((double *)out)[i] = 10 * ((const double *)in)[i];
        }
        static void destroy(void *plan) {}
        static const twiddle_kernel kernels[] = {
            {.name = "tenfold", .plan = plan, .execute = execute, .destroy = destroy}};
        TWIDDLE_PLUGIN(kernels)""")
    for naming in ([], ["--kernel", "tenfold"]):
        assert work.succeed("apply", "fft", b"1 2", "--plugin", plugin, *naming).stdout == "10+0j\n20+0j\n"
    assert "tenfold" in work.error("apply", "fft", b"1 2 3", "--plugin", plugin)


def test_a_size_takes_the_start_and_says_so(work):
    assert_close(work.array("apply", "dct2:8", noise(20)), scipy.fft.dct(noise(20)[:8]))
    assert "first 8 of 20" in work.last.stderr


def test_a_generated_input_has_the_size_of_the_problem(work):
    assert_close(work.array("apply", "fft:60000", "impulse"), np.ones(60000))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["fft:8", b"1 2 3"], "takes 8 samples of input, and there are 3"),
        (["fft:8,16", "noise"], "not a sweep"),
        (["fft:3x3", noise(3, 2)], "takes 3 rows of 3 values"),
        (["fft:2x3x4", noise(4, 3, 2)], "takes an array of 2x3x4 values, and the input has 4x3x2"),
        (["fft:axis=3", noise(2, 3, 4)], "axis"),
        (["fft", noise(*[1] * 9)], "at most 8"),
        (["fft:batch=2", noise(5)], "do not divide"),
        (["fft:batch=2", noise(4, 3)], "2 columns or one"),
        (["rfft", b"1+2j 3"], "the input is complex"),
        (["mdct", b"1 2 3"], "even number"),
        (["dct1", b"1"], "at least 2 points"),
        (["fft", b"1 2", b"1 2"], "no operand"),
        (["conv", b"1 2"], "the taps"),
        (["conv", "-", "-"], "only once"),
        (["conv:taps=2", b"1 2", b"1 2 3"], "takes 2 samples of operand"),
        (["conv:symmetric", b"1 2", b"1 2 3"], "tap 1 differs from tap 3"),
        (["conv", noise(4, 2), noise(4, 3)], "needs 2 or one"),
        (["toeplitz", b"1 2 3", b"1 2"], "at least 3 lags"),
        (["toeplitz-solve", b"1 2", b"1 5"], "positive definite"),
        (["filter-fit", b"1 2", b"1 5"], "taps=K"),
        (["fft", b"1 2 3", "--kernel", "split-radix"], "declines"),
        (["fft", b"1 2 3", "--kernel", "fftww"], "did you mean"),
        (["fft:f32", b"1e300 1"], "not finite"),
    ],
)
def test_what_does_not_fit_is_named(work, arguments, cause):
    assert cause in work.error("apply", *arguments)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("fixed", ["", ":fixed"])
def test_correlates_as_scipy_does(work, mode, fixed):
    for samples, length, complex_values in [(20, 4, False), (21, 5, True), (6, 10, True), (7, 12, False)]:
        x, taps = noise(samples, complex_values=complex_values), noise(length, complex_values=complex_values)
        if mode in ("circular", "reflect"):
            expected = scipy_convolution(x, taps[::-1].conj(), mode)
        else:
            expected = scipy.signal.correlate(x, taps, mode, method="direct")
        assert_close(work.array("apply", f"conv:{mode}:correlate{fixed}", x, taps), expected)


# Image and taps: even and odd sides, single rows and columns, and a patch larger in one or both dimensions.
IMAGE_SHAPES = [
    ((37, 70), (4, 5)),
    ((9, 8), (1, 6)),
    ((1, 30), (3, 2)),
    ((12, 1), (5, 1)),
    ((5, 6), (8, 11)),
    ((4, 20), (6, 3)),
    ((1, 1), (1, 1)),
]


@pytest.mark.parametrize("mode", ["full", "same", "valid"])
def test_convolves_and_correlates_images(work, mode):
    for number, (shape, tap_shape) in enumerate(IMAGE_SHAPES):
        if mode == "valid" and shape[0] < tap_shape[0] and shape[1] > tap_shape[1]:
            continue
        image, taps = noise(*shape, complex_values=number % 2 == 1), noise(*tap_shape, seed=1)
        expected = scipy.signal.convolve(image, taps, mode, method="direct")
        assert_close(work.array("apply", f"conv:{mode}", image, taps, "--matrix"), expected)
        taps = noise(*tap_shape, complex_values=number % 3 == 1)
        expected = scipy.signal.correlate(image, taps, mode, method="direct")
        problem = f"conv:{mode}:correlate:taps={tap_shape[0]}x{tap_shape[1]}"
        assert_close(work.array("apply", problem, image, taps, "--kernel", "simd-overlap-save"), expected)


def test_reads_images_from_text_and_from_one_column(work):
    expected = [[1, 1, 1, -3], [4, 1, 1, -6]]
    assert_close(work.array("apply", "conv", b"1 2 3\n4 5 6\n", b"1 -1\n", "--matrix"), expected)
    assert_close(work.array("apply", "conv:2x3:taps=1x2", np.arange(1.0, 7), np.array([1.0, -1])), expected)


def test_refuses_images_that_do_not_fit(work):
    image, taps = noise(4, 20), noise(6, 3)
    assert "at least as large as the other" in work.error("apply", "conv:valid", image, taps, "--matrix")
    assert "the input has 4 rows of 20" in work.error("apply", "conv:20x4", image, taps)
    assert "the operand has 6 rows of 3" in work.error("apply", "conv:taps=3x6", image, taps)
    assert "modes for an image" in work.error("apply", "conv:circular", image, taps, "--matrix")
    assert "not symmetric" in work.error("apply", "conv:symmetric", image, taps, "--matrix")
    assert "transforms and conv" in work.error("apply", "toeplitz", image, taps, "--matrix")


def test_passes_a_signal_through_a_stream(work):
    x, taps = noise(100, 2), noise(20)
    assert_close(work.array("apply", "conv:block=16", x, taps), scipy.signal.lfilter(taps, 1, x, axis=0))
