"""`genarch age`: the AGE program's command line, over every pair of records in two files."""

import argparse
import re
import sys
from collections.abc import Iterator

from genarch.age.aligner import DEFAULT_SCORING, align, check_request
from genarch.age.alignment import Mode
from genarch.age.alternatives import alternative_junctions
from genarch.age.layout import Ruler, format_alignment
from genarch.age.scoring import Scoring, named_matrix
from genarch.errors import InputError
from genarch.formats.sequences import iter_sequences
from genarch.sequence.dna import reverse_complement

_MODES = {
    Mode.INDEL: "a deletion or insertion (default)",
    Mode.TANDEM_DUPLICATION: "a tandem duplication",
    Mode.INVERSION: "an inversion: the better of -invl and -invr",
    Mode.INVERSION_LEFT: "an inversion, with the contig over its left breakpoint",
    Mode.INVERSION_RIGHT: "an inversion, with the contig over its right breakpoint",
    Mode.SPLICE: "introns: the second sequence is a cDNA, and aligns whole",
}
_SWITCHES = {
    "both": "try both strands of the second sequence, and report the better",
    "revcom1": "reverse complement the first sequence",
    "revcom2": "reverse complement the second sequence",
    "allpos": "give the boundaries of empty regions too",
    "disjoint": "flanks of a duplication or inversion share no letter of the first sequence",
    "berg": "accepted for compatibility; memory is always linear",
}
_NUMBERS = {
    "match": (DEFAULT_SCORING.match, "score of a match"),
    "mismatch": (DEFAULT_SCORING.mismatch, "score of a mismatch"),
    "go": (DEFAULT_SCORING.gap_open, "score of a gap's first letter"),
    "ge": (DEFAULT_SCORING.gap_extend, "score of each further letter of a gap"),
    "excisions": (1, "most excisions, with -indel or -splice"),
}


def main(arguments: list[str]) -> int:
    options = _parser().parse_intermixed_args(arguments)
    matrix = named_matrix(options.matrix) if options.matrix else None
    scoring = Scoring(options.match, options.mismatch, options.go, options.ge, matrix)
    complements = options.both or options.revcom1 or options.revcom2 or "inv" in options.mode
    if scoring.is_protein and complements:
        raise InputError("Protein has no other strand. Leave out -both, -revcom and -inv.")
    references = list(_read(options.first, options.coor1, options.revcom1))
    contigs = list(_read(options.second, options.coor2, options.revcom2))
    longest = (max(len(letters) for _, letters in side) for side in (references, contigs))
    check_request(*longest, mode=options.mode, excisions=options.excisions)
    for reference_ruler, reference in references:
        for contig_ruler, contig in contigs:
            alignment = align(
                reference,
                contig,
                options.mode,
                scoring,
                excisions=options.excisions,
                both_strands=options.both,
                disjoint=options.disjoint,
            )
            others = [] if options.disjoint else alternative_junctions(alignment)
            rulers = reference_ruler, contig_ruler
            sys.stdout.write(format_alignment(alignment, *rulers, others, options.allpos))
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="genarch age",
        description="Align each sequence of one file to each of another, with gap excision.",
        allow_abbrev=False,
    )
    parser.add_argument("first", help="FASTA file of references")
    parser.add_argument("second", help="FASTA file of contigs")
    modes = parser.add_mutually_exclusive_group()
    for mode, summary in _MODES.items():
        modes.add_argument(f"-{mode}", dest="mode", action="store_const", const=mode, help=summary)
    parser.set_defaults(mode=Mode.INDEL)
    for name, summary in _SWITCHES.items():
        parser.add_argument(f"-{name}", action="store_true", help=summary)
    for name, (default, summary) in _NUMBERS.items():
        summary += f" (default {default})"
        parser.add_argument(f"-{name}", type=int, default=default, metavar="N", help=summary)
    for number, which in ((1, "first"), (2, "second")):
        summary = f"align only this part of the {which} sequence, 1-based; an end may be left out"
        parser.add_argument(f"-coor{number}", type=_range, default="-", metavar="A-B", help=summary)
    parser.add_argument("-matrix", metavar="NAME", help="substitution matrix, such as BLOSUM62")
    return parser


def _range(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"([0-9]{0,18})-([0-9]{0,18})", text.replace(",", "")):
        first, last = max(1, int(match[1] or 1)), int(match[2] or sys.maxsize)
        if first <= last:
            return first, last
    raise argparse.ArgumentTypeError(f"'{text}' is not a range. Write it as 20-2350, 20- or -240.")


def _read(path: str, part: tuple[int, int], reverse: bool) -> Iterator[tuple[Ruler, str]]:
    for name, sequence, _ in iter_sequences(path):
        letters = sequence[part[0] - 1 : part[1]]
        if not letters:
            raise InputError(
                f"{path}: '{name}' has {len(sequence):,} letters, but -coor starts at "
                f"{part[0]:,}. Give a range inside the sequence."
            )
        ruler = Ruler(name, part[0])
        if reverse:
            ruler, letters = ruler.reversed(len(letters)), reverse_complement(letters)
        yield ruler, letters
