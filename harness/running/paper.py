"""Apply Fortran carriage control (column 1 of each output line) to get the page as printed."""

_MOTION = {"1": "\f", "0": "\n"}


def on_paper(listing: str) -> str:
    lines = (_MOTION.get(line[:1], "") + line[1:] + "\n" for line in listing.splitlines())
    return "".join(lines).removeprefix("\f")
