"""Prints isoline-cli's manual page, made from the program's own help so that the two agree."""
import re
import subprocess
import sys

HEAD = r""".TH ISOLINE-CLI 1 "" "{version}" "User Commands"
.SH NAME
isoline-cli \- read, convert, edit and analyse electrocardiograms
.SH SYNOPSIS
.B isoline-cli
.I COMMAND
.RI [ OPTION ...]
.IR FILE ...
.SH DESCRIPTION
Results go to standard output, warnings and progress to standard error.
Output is the same in every locale; times are seconds from the first sample.
A review saved beside a recording is applied unless \fB\-\-no\-review\fR is given.
.SH COMMANDS"""
TAIL = r""".SH EXIT STATUS
0 when done, 1 when failed, 2 for a wrong call.
.SH ENVIRONMENT
.TP
.B ISOLINE_THREADS
The number of threads to use; by default one for each processor.
.SH SEE ALSO
.BR isoline (1)"""


def roff(text: str) -> str:
    escaped = text.strip().replace("\\", r"\e").replace("-", r"\-")
    return r"\&" + "".join(c if c.isascii() else rf"\[u{ord(c):04X}]" for c in escaped)


def main(program: str) -> None:
    def ask(*arguments: str) -> str:
        return subprocess.check_output([program, *arguments], encoding="utf-8")

    print(HEAD.format(version=ask("--version").strip()))
    for command in re.findall(r"^  ([a-z]+) ", ask("--help"), re.M):
        usage, rest = ask(command, "--help").split("\n\n", 1)
        print(".SS", roff(usage.splitlines()[1]))
        for line in rest.split("Help Options:")[0].strip().splitlines():
            print(roff(line) if line else ".PP")
        for option, meaning in re.findall(r"^  (-(?!h,)\S+(?: \S+)?)  +(.*)", rest, re.M):
            print(f".TP\n.B {roff(option)}\n{roff(meaning)}")
    print(TAIL)


if __name__ == "__main__":
    main(sys.argv[1])
