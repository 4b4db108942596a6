"""Check the end-of-line comments in a port that quote the Fortran, since the site shows them."""

import io
import re
import tokenize

from harness.audit.statement import Statement

_LABEL = re.compile(r"\d+\b")
_STATEMENT = re.compile(r"IF\b|GO ?TO\b|DO\b|CONTINUE|DIMENSION|READ\b|WRITE\b|[A-Z][\w()]*=")


def margin_comments(text: str) -> dict[int, str]:
    """Map line numbers to the end-of-line comments in the Python source ``text``."""
    return {
        token.start[0]: token.string.lstrip("#").strip()
        for token in tokenize.generate_tokens(io.StringIO(text, newline=None).readline)
        if token.type == tokenize.COMMENT and token.line[: token.start[1]].strip()
    }


def _words(fortran: str) -> list[str]:
    return re.findall(r"\w+|\S", fortran.replace("GOTO", "GO TO"))


def misquotation(comment: str, fortran: Statement) -> str | None:
    """Say how ``comment`` misquotes the statement ``fortran``, or return None if it does not.

    A comment quotes the Fortran if it has no lower case, and begins with a label or a statement:
    "39", "GO TO 25", "80 CONTINUE". Any other is prose, and is not checked. A quotation may stop
    short, as "DO 60" does, but not within a name, a number, or an IF's branches.
    """
    label = _LABEL.match(comment)
    if comment != comment.upper() or not (label or _STATEMENT.match(comment)):
        return None
    if label and int(label[0]) != fortran.label:
        truth = f"the label {fortran.label}" if fortran.label else "no label"
        return f'its comment says "{comment}", but the Fortran has {truth}'
    said, true = _words(comment[label.end() if label else 0 :]), _words(fortran.text)
    lacks_a_branch = fortran.kind == "IF" and ")" in said and said[-1] != ")" and said != true
    if said != true[: len(said)] or lacks_a_branch:
        return f'its comment says "{comment}", which is not what the Fortran says'
    return None
