import re

import pytest

from legacy_fortran import derive, source


def each_code_line(change):
    """Respell the lines that hold no FORMAT and are not continued."""

    def respelled(text):
        lines = text.splitlines()
        plain = [
            line[0] != "C" and "FORMAT" not in line and line[5] == " " and len(line) < 50
            for line in lines
        ]
        return "\n".join(change(it) if ok else it for it, ok in zip(lines, plain, strict=True))

    return respelled


SPELLINGS = {
    "sequence numbers": lambda text: "".join(
        f"{line:<72}BKR{at:05}\n" for at, line in enumerate(text.splitlines())
    ),
    **{f"comments with {it}": lambda text, it=it: re.sub("(?m)^C", it, text) for it in "c*!"},
    "a comment that is not ASCII": lambda text: re.sub("(?m)^C ", "Cé", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "lower case": each_code_line(str.lower),
    "lower-case formats": lambda text: re.sub(r"FORMAT \((\d[FH])", lambda it: it[0].lower(), text),
    "no blanks": each_code_line(lambda line: line[:6] + line[6:].replace(" ", "")),
    "more blanks": each_code_line(lambda line: line.replace("=", " = ").replace("CONT", "CON T")),
    "remarks": each_code_line(lambda line: f"{line} ! why"),
    "tabs": each_code_line(lambda line: f"{line[:5].strip()}\t{line[6:]}"),
    "a zero in column 6": each_code_line(lambda line: f"{line[:5]}0{line[6:]}"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("number", source.PROGRAMS)
def test_another_legal_spelling_is_the_same_program(number, spelling):
    text = source.source_text(number)
    assert SPELLINGS[spelling](text) != text
    assert source.statements(SPELLINGS[spelling](text)) == source.statements(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("      END", "      STOP\n      END", "line 56: 'STOP' is not a kind of statement"),
        ("      WR=", "WR=", "line 12: columns 1 to 5 are for a label"),
        ("8.34", "8.34" + "*1." * 25, "line 12: it runs past column 72"),
        ("8.34", "8.34×2", "line 12: .* is not a kind of statement"),
        ("(6,270)", "(6,271)", "line 3: there is no FORMAT 271"),
        ("39,39,38", "39,39,37", "line 28: no statement has the label 37"),
        ("      END\n", "", "line 54: a program needs a READ, and END"),
        ("1     READ", "     1READ", "line 2: column 6 continues"),
    ],
)
def test_what_cannot_be_followed_gets_its_file_and_line(old, new, message, monkeypatch):
    text = source.source_text(4).replace(old, new, 1)
    monkeypatch.setattr(source, "source_text", lambda _: text)
    with pytest.raises(source.SourceError, match=f"legacy_fortran/program4.f, {message}"):
        derive.wrappable_program(4)


def test_a_continued_card_counts_its_blanks_to_column_72():
    (statement,) = source.statements("10    FORMAT (57HAB\n     1CD)")
    assert (statement.label, statement.text) == (10, "FORMAT (57HAB" + " " * 53 + "CD)")
