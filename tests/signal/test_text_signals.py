"""Text as people save it reads as the clean file does, or is refused with the line and the cause."""

import itertools
import random

import numpy as np
import pytest
from signal_helpers import noise

ONE = [1.5, -2.0, 30.25]
TWO = [[1.5, -2.0], [30.25, 4.0]]
COMPLEX = [1.5 - 2j, 30.25 + 4j]

READABLE = {
    "no last line end": ("1.5\n-2\n30.25", ONE),
    "carriage returns": ("1.5\r-2\r30.25\r", ONE),
    "DOS end mark": ("1.5\r\n-2\r\n30.25\r\n\x1a", ONE),
    "comments": ("# a, b\n1.5 # c; d\n% e\n-2\n// f\n30.25\n", ONE),
    "blank rows": ("\n1.5\n \n\n-2\n30.25\n\n", ONE),
    "title and header": ("Run 3, on 2 May; cold\n\nlevel (V)\n1.5\n-2\n30.25\n", ONE),
    "empty cell under a title": ('Title\n""\nlevel\n1.5\n-2\n30.25\n', ONE),
    "pasted from Markdown": ("```csv\n1.5\n-2\n30.25\n```\n", ONE),
    "spellings": ("+1.5\n\u22122\n3.025D+1\n", ONE),
    "padding": ("\u00a01.5 \n\t-2\n30.25\u00a0\n", ONE),
    "trailing commas": ("1.5,\n-2,\n30.25\n", ONE),
    "quoted decimal commas": ('"1,5"\n"-2"\n"30,25"\n', ONE),
    "bare decimal commas": ("1,5\n-2\n30,05\n", [1.5, -2, 30.05]),
    "one row": ("1.5 -2 30.25\n", ONE),
    "one row, titled": ("my three taps\n1.5 -2 30.25\n", ONE),
    "one row of integers": ("1,2,3", [1, 2, 3]),
    "one row with semicolons": ("1,5;-2;30,25;", ONE),
    "list": ("[1.5, -2, 30.25]\n", ONE),
    "underflow": ("1e-999\n1\n", [0, 1]),
    "aligned": ("  left   right\n   1.5      -2\n 30.25       4\n", TWO),
    "spaces and decimal commas": ("1,5 -2\n30,25 4\n", TWO),
    "comma and tab": ("1.5,\t-2\n30.25,\t4\n", TWO),
    "declared delimiter": ("sep=|\n1.5|-2\n30.25|4\n", TWO),
    "spreadsheet margins": (",Title,,\n,,,\n,a,b,\n,1.5,-2,\n,,,\n,30.25,4,\n", TWO),
    "settings above": ("Rate,48000\nGain,2\na,b\n1.5,-2\n30.25,4\n", TWO),
    "quoted names": ('"a, ""first""","b;c"\n1.5,-2\n30.25,4\n', TWO),
    "integers under two names": ("a,b\n1,2\n3,4\n", [[1, 2], [3, 4]]),
    "one frame under its names": ("a,b\n1.5,-2\n", [[1.5, -2]]),
    "re,im": ("re,im\n1.5,-2\n30.25,4\n", COMPLEX),
    "imag first": ("Imag;Real\n-2;1,5\n4;30,25\n", COMPLEX),
    "NumPy's header": ("# re im\n1.5 -2\n30.25 4\n", COMPLEX),
    "j and i": ("1.5-2j\n30.25+4i\n", COMPLEX),
    "NumPy's complex": (" (1.5e+00+-2.0e+00j)\n (3.025e+01+4.0e+00j)\n", COMPLEX),
    "MATLAB's complex": ("   1.5000 - 2.0000i  30.2500 + 4.0000i\n", COMPLEX),
    "partly complex": ("1\n2j\n3-i\n", [1, 2j, 3 - 1j]),
}

REFUSED = {
    "two integers or a decimal comma": ("1,5\n2,25\n", "line 1: '1,5' is ambiguous"),
    "thousands or a decimal comma": ('"1,234"\n"12"\n', "line 1, column 1: '1,234' is ambiguous"),
    "thousands or a decimal point": ("1.234;5\n12;6\n", "line 1, column 1: '1.234' is ambiguous"),
    "thousands and decimals": ("1;1.234,5\n2;3\n", "thousands separators"),
    "two decimal marks": ("1,5;2\n2.5;3\n", "line 2, column 1: '2.5' has another decimal mark"),
    "empty cell": ("1.5,2\n\n,3\n", "line 3, column 1: the cell is empty"),
    "empty last cell": ("1.5,2\n3,\n", "line 2, column 2: the cell is empty"),
    "empty first cell before a tab": ("1\t2\n\t3\n", "line 2, column 1: the cell is empty"),
    "empty quoted cell": ('1\n""\n3\n', "line 2, column 1: the cell is empty"),
    "empty column": ("re,im\n1,\n2,\n", "line 2, column 2: the cell is empty"),
    "empty first sample": ('level\n""\n1\n', "line 2, column 1: the cell is empty"),
    "brackets for a minus sign": ("1\n(2.5)\n", "line 2, column 1: '(2.5)' is not a number"),
    "short row": ("1 2\n3\n4 5\n", "line 2: the row has 1 of the 2 cells"),
    "NaN first": ("nan\n1\n", "line 1, column 1: 'nan' is not a finite number"),
    "missing first": ("NA\n1\n", "line 1, column 1: 'NA' is not a number"),
    "overflow": ("1\n1e999\n", "line 2, column 1: '1e999' is not a finite number"),
    "spreadsheet error": ("1\n#DIV/0!\n2\n", "line 2, column 1: '#DIV/0!'"),
    "typo first": ("1.O\n2\n3\n", "line 1, column 1: '1.O'"),
    "word first": ("abc,1.5\n2,3\n", "line 1: 'abc,1.5'"),
    "word later": ("1\ntwo\n3\n", "line 2, column 1: 'two' is not a number"),
    "unit": ("1\n2 V\n", "line 1"),
    "two signs": ("1\n+-2\n", "line 2"),
    "split complex": ("1. -2.j\n3. +4.j\n", "line 1, column 2: '-2.j' is ambiguous"),
    "only a header": ("a,b\n", "no row of numbers"),
    "only comments": ("# nothing\n\n", "no samples"),
    "empty list": ("[ ]", "no samples"),
    "escape sequence": ("1\n" * 3000 + "\x1b[2J\n", "line 3001, column 1: '\\x1b[2J'"),
}


@pytest.mark.parametrize(("text", "expected"), READABLE.values(), ids=READABLE)
def test_readable(work, text, expected):
    assert work.read(text.encode()).tolist() == expected


@pytest.mark.parametrize(("text", "cause"), REFUSED.values(), ids=REFUSED)
def test_refused(work, text, cause):
    assert cause in work.error("apply", "fft", text.encode())


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(work, encoding):
    text = "Zeit;Größe\r\n0;1,5\r\n1;-2\r\n2;30,25\r\n".encode(encoding)
    assert work.read("-", "--column", "Größe", input=text).tolist() == ONE


@pytest.mark.parametrize("text", [b"about 1\n2\n3\n", b"level\none\n2\n3\n"])
def test_a_header_that_may_be_a_spoilt_sample_is_pointed_out(work, text):
    assert work.read(text).tolist() == [2, 3]
    assert "is taken as a header" in work.last.stderr


def test_utf16_cut_within_a_character(work):
    assert "line 2" in work.error("apply", "fft", "1\n25".encode("utf-16")[:-1])


def test_the_decimal_option_settles_ambiguity(work):
    assert work.read(b"1,5\n2,25\n", "--decimal", "comma").tolist() == [1.5, 2.25]
    assert work.read(b"1,5\n2,25\n", "--decimal", "point").tolist() == [[1, 5], [2, 25]]


def test_only_the_chosen_column_must_be_numbers(work):
    text = b"when,Level,note\n2024-01-31 10:00,1.5,start\n2024-01-31 10:01,-2,\n2024-01-31 10:02,30.25,end\n"
    for column in ("Level", "level", 2):
        assert work.read(text, "--column", column).tolist() == ONE
    assert work.read(text).tolist() == ONE
    assert "column 3 ('note')" in work.last.stderr
    assert "--column" in work.error("apply", "fft", b"a,b\n1,2\n3,oops\n5,6\n")
    assert "'when', 'Level', 'note'" in work.error("apply", "fft", text, "--column", 4)
    assert "both named" in work.error("apply", "fft", b"a,a\n1,2\n", "--column", "a")


def test_styles_combine(work):
    choose = random.Random(8).choice
    for seed, (delimiter, mark) in enumerate(itertools.product([",", ";", "\t", " ", ", "] * 5, ".,")):
        values = noise(4, 3, seed=seed)
        quote = '"' if mark in delimiter else choose(["", '"'])
        rows = [[quote + repr(value).replace(".", mark) + quote for value in row] for row in values.tolist()]
        lines = choose([[], ["Bench log; day two, morning"]]) + choose([[], [delimiter.join("abc")]])
        for row in rows:
            lines += [delimiter.join(row), *choose([[], [], [""], ["# 1,2"]])]
        text = choose(["\n", "\r\n"]).join(lines).encode(choose(["utf-8", "utf-8-sig", "utf-16"]))
        assert np.array_equal(work.read(text), values), text
