"""The report's section on scaffolds."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from genarch.config.names import path_name
from genarch.formats.tables import read_table
from genarch.report.figures import embed
from genarch.report.page import Section, render
from genarch.scaffold.pairs import STATUSES
from genarch.stages.scaffold import plots
from genarch.stages.scaffold.jobs import Plan
from genarch.stages.scaffold.settings import Config
from genarch.stages.scaffold.stored import SUMMARY
from genarch.stages.stored import Json

MAX_DRAWN = 20
MIN_PLACED_SHARE = 0.5
MIN_N50_GAIN = 1.5
MAX_UNPAIRED_SHARE = 0.1
LINK_REJECTIONS = {
    "weak": "had fewer pairs than min_support",
    "ambiguous": "had a rival for the same place, as at a long repeat or an inversion",
    "conflicting": "needed an end that was already joined",
}


def section(results: Path, config: Config) -> Section:
    genomes = [
        _genome(name, Plan(name, entry, config.seed), results / "scaffolds" / path_name(name))
        for name, entry in config.scaffolds.items()
    ]
    body = render(
        "stages/scaffold/section.html",
        genomes=genomes,
        size=size,
        statuses=STATUSES,
        rejections=LINK_REJECTIONS,
        max_drawn=MAX_DRAWN,
    )
    return Section("scaffold", "Scaffolds", list(map(_answer, genomes)), body)


def size(bases: float) -> str:
    if bases < 1000:
        return f"{bases:.0f} bp"
    return f"{bases / 1e3:.3g} kb" if bases < 999_500 else f"{bases / 1e6:.3g} Mb"


def _genome(name: str, plan: Plan, folder: Path) -> Json:
    genome: Json = SUMMARY.read(folder / "summary.json") | {"name": name, "entry": plan.entry}
    genome["contigs"] = SUMMARY.read(folder / "contigs.json")
    for key, library in genome["libraries"].items():
        library["file"] = Path(plan.source(key).files[0]).name
        library["total"] = sum(library["pairs"].values())
    genome["files"] = [*plan.result_files(), "contigs.fa"]
    genome["warnings"] = list(_warnings(genome))

    scaffolds = read_table(folder / "scaffolds.tsv", ["scaffold"])[:MAX_DRAWN]
    blocks = read_table(folder / "phase_blocks.tsv", ["scaffold"])
    genome["map"] = scaffolds and embed(
        plots.scaffold_map(scaffolds, blocks), f"Scaffolds and phase blocks of {name}"
    )
    contigs = read_table(folder / "contigs.tsv", ["contig"])
    genome["classes"] = Counter(row["class"] for row in contigs)
    genome["evaluation"] = plan.truth_files() and SUMMARY.read(folder / "evaluation.json")
    groups, title = None, f"Depths of the contigs of {name}"
    if genome["evaluation"]:
        contigs = read_table(folder / "evaluation_contigs.tsv", ["contig"])
        genome["knows_origins"] = any(row["homogeneity"] for row in contigs)
        if genome["knows_origins"]:
            groups = read_table(folder / "evaluation_groups.tsv", ["scaffold"])
            title = f"The four quality metrics of {name}"
    genome["metrics"] = embed(plots.metrics(contigs, groups, genome["diploid_depth"]), title)
    return genome


def _warnings(genome: Json) -> Iterator[str]:
    contigs = genome["contigs"]
    is_mostly_unplaced = genome["unplaced_bases"] > (1 - MIN_PLACED_SHARE) * contigs["bases"]
    is_no_longer = genome["scaffolds"] > 1 and genome["n50"] < MIN_N50_GAIN * contigs["n50"]
    if is_mostly_unplaced or is_no_longer:
        yield f"Little was scaffolded. {_reasons(genome)}"
    is_much_unpaired = genome["unpaired_bases"] > MAX_UNPAIRED_SHARE * genome["bases"]
    if is_much_unpaired and genome["entry"].mode == "diploid":
        yield (
            f"{size(genome['unpaired_bases'])} of contigs have the depth of one haplotype, but no "
            "homolog was found, so both files hold them. They may be hemizygous, as on a male X, "
            "or the other haplotype may be a scaffold of its own."
        )
    for library in genome["libraries"].values():
        pairs, insert = library["pairs"], library["insert"]
        if pairs["unplaced"] > library["total"] / 2:
            yield f"Most reads of {library['file']} match no contig. Is it from the same genome?"
        elif insert is None:
            yield (
                f"Too few pairs of {library['file']} lie within one contig or scaffold to estimate "
                "its insert size, so it linked nothing. If it is paired, set its insert_size."
            )
        elif pairs["misoriented"] > 2 * pairs["same_contig"] + 20:
            yield f"Most pairs of {library['file']} face the wrong way. Check its orientation."
        elif abs((insert["measured"] or insert["mean"]) - insert["mean"]) > 2 * insert["sd"]:
            yield (
                f"The insert size of {library['file']} was given as {insert['mean']:.0f} bp, but "
                f"its pairs show {insert['measured']:.0f} bp. Correct it, or leave it out."
            )


def _reasons(genome: Json) -> str:
    pairs = sum((Counter(each["pairs"]) for each in genome["libraries"].values()), Counter[str]())
    shares = [f"{n / pairs.total():.0%} {STATUSES[s]}" for s, n in pairs.most_common(3)]
    links = [f"{n:,} {LINK_REJECTIONS[why]}" for why, n in genome["rejected_links"].items()]
    verdict = f"Of the links rejected, {'; '.join(links)}." if links else "No link was left to try."
    return f"Of the pairs, {', '.join(shares)}. {verdict}"


def _answer(genome: Json) -> str:
    count = genome["scaffolds"]
    finding = f"{count:,} scaffold{'s' * (count != 1)}"
    if count:
        finding += f" of {size(genome['bases'])}"
        finding += f" in all, N50 {size(genome['n50'])}" * (count > 1)
    if genome["bubbles"]:
        finding += (
            f"; {genome['phased_bubbles']:,} of {genome['bubbles']:,} heterozygous places are "
            f"phased, in blocks with an N50 of {size(genome['phase_block_n50'])}"
        )
    elif count:
        finding += ", with both haplotypes the same"
    return f"{genome['name']}: {finding}.{' See the warnings.' * bool(genome['warnings'])}"
