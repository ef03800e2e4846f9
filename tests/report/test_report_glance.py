"""The table that sums up a long run claims no more than the problems show."""

import pytest
from synthetic_results import Results, n_log_n

SIZES = [2**power for power in range(4, 12)]


def leading(*winners):
    """Laws under which the libraries lead the sizes in this order. simd is ahead of them all."""
    laws = {name: lambda n, name=name: 20 if winners[SIZES.index(n)] == name else 40 for name in set(winners)}
    return {"simd": lambda n: 10} | laws


@pytest.fixture(scope="module")
def glance(undrawn):
    results = Results(kernels={name: {"library": name} for name in "abcd"})
    for pattern, winners in {
        "fft:{}:f64": "aaaaaaaa",
        "fft:{}:f32": "aaaaaabb",
        "rfft:{}:f64": "aaaaabbb",
        "rfft:{}:f32": "aabbccdd",
        "dct2:{}:f64": "aaaaaaaa",
        "dst2:{}:f64": "bbbbbbbb",
    }.items():
        results.sweep(leading(*winners), SIZES, pattern)
    results.sweep({"simd": n_log_n(2), "a": n_log_n(1)}, range(200, 240))
    results.sweep({"a": n_log_n(1), "b": n_log_n(1)}, SIZES, "mdct:{}:f32", noise=0)
    for kernel, time, fields in [("simd", 9, {}), ("a", 5, {"digits_lost": 2})]:
        results.add("fft:99:f32:batch=4", kernel, time, application="radar", **fields)
    return undrawn(results).glance()


def test_words_say_how_much_of_a_family_a_library_leads(glance):
    assert glance["Complex FFT"][1::2] == ["a", "mostly a"]
    assert glance["Real FFT"] == ["simd", "a or b", "simd", "varies"]
    assert glance["MDCT"] == ["–", "–", "a ≈ b", "a ≈ b"]


def test_kinds_that_share_no_library_do_not_hide_each_other(glance):
    assert glance["DCT and DST"][1] == "a or b"


def test_a_run_of_every_size_does_not_outvote_the_rest_but_counts_against_a_winner(glance):
    assert glance["Complex FFT"][0] == "mostly simd"


def test_an_application_has_its_own_row_and_keeps_a_mark(glance):
    assert glance["radar"] == ["a*", "a*"]
