"""Test your own port of one of Baker's programs, in any language.

Runs COMMAND once for each of 21 to 34 decks, with the cards on standard
input and no shell. The port passes if it prints the program's numbers in the
program's order, the echo of the cards included. Headings, spacing and extra
digits do not matter. A number may be off by Baker's rounding and 0.01%.

With --each, COMMAND is checked once for each FILE, with the file's path in
place of {}. That exits 0 only if every file passes.

Exits 1 if the port fails, and 2 if it cannot be started. On each deck it may
print 1,000,000 bytes.
"""

import argparse
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext

from harness.checking.check_command import check, refuse_bad_options
from harness.checking.decks import SEED
from harness.checking.export import export_check
from harness.checking.mark_sheet import marks_text, refuse_to_lose_grades, write_sheet
from harness.checking.marking import Marking
from harness.checking.port_run import TIMEOUT_SECONDS
from harness.checking.report import check_json, check_text, what_was_judged
from harness.checking.sensitivity import measure, sensitivity_text
from harness.cli.common import add_json, add_program, print_json, print_result, warn
from harness.errors import InputError
from harness.files.output import refuse_to_overwrite, replacing
from harness.layout import counted
from harness.programs import get_program

EXAMPLES = """
  baker1967 check 4 -- ./my-port
  baker1967 check IV --listing -- python3 my_port.py
  baker1967 check 4 --each *.py --output marks.csv -- python3 {}
  baker1967 check 4 --export decks"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s N [--each FILE ...] [options] -- COMMAND [WORD ...]\n"
        "       %(prog)s N --export DIR"
    )
    add_program(parser)
    # PARSER takes the rest of the line as it stands, even a -- of the command's own.
    words = parser.add_argument(
        "words", nargs=argparse.PARSER, metavar="COMMAND", help="what runs your port"
    )
    words.required = False
    parser.add_argument(
        "--listing", action="store_true", help="demand Baker's headings and columns too"
    )
    parser.add_argument(
        "--timeout",
        type=float,
        default=TIMEOUT_SECONDS,
        metavar="SECONDS",
        help="the time allowed for one deck (default: %(default)g)",
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=SEED,
        metavar="S",
        help="draw other decks (default: %(default)s)",
    )
    parser.add_argument(
        "--mended", action="store_true", help="demand that Program V's late loadings are mended"
    )
    parser.add_argument("--output", metavar="FILE.csv", help="with --each, write a sheet of marks")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--each", action="extend", nargs="+", metavar="FILE", help="check each of these files"
    )
    instead.add_argument(
        "--export", metavar="DIR", help="write the decks and their results as plain files"
    )
    instead.add_argument(
        "--mutate", action="store_true", help="count the planted slips that these decks catch"
    )
    add_json(parser)
    parse = parser.parse_known_args
    vars(parser)["parse_known_args"] = lambda words, to: parse(list(_attach_files(words)), to)


def _attach_files(words: list[str]) -> Iterator[str]:
    """Rewrite ``--each A B`` as ``--each=A --each=B``, so that a file named -a.py is no flag."""
    end = words.index("--") if "--" in words else len(words)
    in_files = False
    for word, after in zip(words[:end], [*words[1:], "--"], strict=False):
        is_file_next = not after.startswith("-") or os.path.lexists(after)
        if in_files:
            yield f"--each={word}"
        elif word != "--each" or not is_file_next:
            yield word
        in_files = (in_files or word == "--each") and is_file_next
    yield from words[end:]


def main(options: argparse.Namespace) -> int:
    command = options.words or []
    if command[:1] == ["--"]:
        command = command[1:]
    if command and (options.mutate or options.export is not None):
        raise InputError("--export and --mutate run no port: leave out the command, or the flag")
    if options.mended and options.mutate:
        raise InputError("--mutate plants slips in the unmended program: leave out --mended")
    if options.output is not None and not options.each:
        raise InputError("--output writes the marks of several files: name them with --each")
    if options.export is not None:
        return _export(options)
    if options.mutate:
        return _mutate(options)
    if options.each:
        return _each(options, command)
    if not command:
        raise InputError(
            f"give the command that runs your port: baker1967 check {options.program} -- ./my-port"
        )
    result = check(
        options.program,
        command,
        listing=options.listing,
        timeout=options.timeout,
        seed=options.seed,
        progress=True,
        mended=options.mended,
    )
    print_result(options, result, check_json, check_text)
    return 0 if result.ok else 1


def _each(options: argparse.Namespace, command: list[str]) -> int:
    program, files, sheet = get_program(options.program), options.each, options.output
    refuse_bad_options(program, options.listing, options.timeout, options.mended)
    if not any("{}" in word for word in command):
        raise InputError("give a command after --, with {} for each file, as in: -- python3 {}")
    if sheet is not None:
        for each in *files, *command:
            refuse_to_overwrite(each, sheet)
        if not sheet.lower().endswith(".csv"):
            raise InputError(f"cannot write the marks to {sheet}: name a .csv file")
        if not any(map(os.path.exists, files)):
            raise InputError(f"found none of the files, such as {files[0]}, so wrote no marks")
        refuse_to_lose_grades(sheet)
    for file in files if "-I" not in command else ():
        if file.endswith(".py") and os.path.basename(file)[:-3] in sys.stdlib_module_names:
            warn(f"{file} may hide Python's own module from the files beside it: use python3 -I")
    marking = Marking(
        program, command, options.listing, options.timeout, options.seed, options.mended
    )
    # Opened first, so that a sheet which cannot be written is known before the wait.
    with nullcontext() if sheet is None else replacing(sheet) as draft:
        verdicts = marking.check_all(files, warn)
        marks = [(file, verdicts[file]) for file in files]
        if draft:
            write_sheet(marks, draft)
    passed = sum(verdict.ok for _, verdict in marks)
    ok = passed == len(files)
    if options.json:
        ports = [{"file": file, **check_json(verdict)} for file, verdict in marks]
        print_json({"ok": ok, "seed": options.seed, "command": command, "ports": ports})
    else:
        total = f"{passed} of {counted(len(files), 'file')} passed for {program.name}."
        print(marks_text(marks), what_was_judged(command, options.seed), total, sep="\n\n")
    return 0 if ok else 1


def _export(options: argparse.Namespace) -> int:
    paths = export_check(options.program, options.export, seed=options.seed, mended=options.mended)
    if options.json:
        print_json({"ok": True, "decks": len(paths), "files": [str(path) for path in paths]})
    else:
        print(f"Wrote {len(paths)} decks, their results and a README to {options.export}")
    return 0


def _mutate(options: argparse.Namespace) -> int:
    found = measure(get_program(options.program), options.seed, progress=True)
    print_result(options, found, vars, sensitivity_text)
    return 0
