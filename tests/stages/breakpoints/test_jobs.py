import json
import random
import subprocess

import pytest

from genarch.age.events import Event, EventType
from genarch.sequence.dna import reverse_complement
from genarch.stages.breakpoints.jobs import RESULT_FILES
from genarch.stages.breakpoints.section import section
from tests.age.plain import mutated
from tests.stages.breakpoints.runs import (
    GENOME,
    NOVEL,
    configured,
    expected_place,
    place,
    records,
    run,
)

DEL, INS, DUP, INV, _ = EventType
CONFIG = configured(reference="ref.fa", contigs="contigs.fa")


@pytest.mark.parametrize("predicted", [True, False])
def test_megabase_events_need_only_the_ends_of_the_window(tmp_path, predicted):
    events = {str(kind): Event(10_000, 1_010_000, kind) for kind in (DEL, DUP, INV)}
    junctions = {"DEL": 10_000, "DUP": 1_010_000, "INV": 10_000}
    contigs = {k: events[k].apply(GENOME)[at - 500 : at + 500] for k, at in junctions.items()}
    calls = "".join(f"c 10040 1009970 {kind}\n" for kind in events)
    rows = run(tmp_path, contigs, calls * predicted, GENOME)
    assert list(map(place, rows)) == list(map(expected_place, events.values()))
    assert {row["confirmed"] for row in rows} == {"yes" * predicted}
    assert (tmp_path / "tasks" / "0.jsonl").stat().st_size < 100_000
    assert sorted(record.alts[0] for record in records(tmp_path)) == ["<DEL>", "<DUP>", "<INV>"]
    text = (tmp_path / "breakpoints" / "set" / "alignments.txt").read_text()
    assert f"1000000 nucs [{rows[0].integer('start') + 1},{rows[0]['end']}]" in text


def test_a_long_contig_gives_each_of_its_events_and_normalised_records(tmp_path, tool):
    events = [
        Event(5000, 5400, DEL),
        Event(12_000, 12_000, INS, NOVEL[600:]),
        Event(20_000, 20_900, INV),
        Event(30_000, 30_200, DEL, "GATTACA"),
        Event(40_000, 40_000, INS, NOVEL[:400]),  # its copy on the other sequence must not mislead
        Event(50_000, 52_000, DUP),
    ]
    haplotype = GENOME[:60_000]
    for event in reversed(events):
        haplotype = event.apply(haplotype)
    contigs = {"forward": haplotype, "reverse": reverse_complement(haplotype)}
    rows = run(tmp_path, contigs, genome=GENOME[:60_000].lower())
    expected = list(map(expected_place, events))
    assert list(map(place, rows)) == expected + expected[::-1]
    assert [record.info["SUPPORT"] for record in records(tmp_path)] == [2] * len(events)
    assert (
        haplotype[rows[1].integer("contig_start") : rows[1].integer("contig_end")]
        == rows[1]["inserted"]
    )
    vcf = tmp_path / "breakpoints" / "set" / "breakpoints.vcf.gz"
    command = [tool("bcftools"), "norm", "-c", "e", "-f", tmp_path / "ref.fa", vcf]
    normalised = subprocess.run(command, capture_output=True, text=True, check=True)
    positions = [int(line.split()[1]) for line in normalised.stdout.splitlines() if line[0] != "#"]
    assert positions == [record.pos for record in records(tmp_path)]


def test_noisy_reads_make_one_record_and_the_same_bytes_in_any_batches(tmp_path):
    rng, allele = random.Random(3), GENOME[:8000] + GENOME[8300:20_000]
    reads = {f"r{n}": mutated(rng, allele[1000 * n : 11_000], 0.12) for n in range(5)}
    reads["lone"] = mutated(rng, GENOME[30_000:32_000] + GENOME[32_100:34_000], 0.12)
    run(tmp_path / "a", reads, "c 8020 8290 call\n")
    run(tmp_path / "b", reads, "c 8020 8290 call\n", batches=3, threads=2)
    event, lone = records(tmp_path / "a")
    assert abs(event.pos - 8000) + abs(event.info["SVLEN"] + 300) < 10
    assert (event.info["SUPPORT"], event.info["CANDIDATE"]) == (5, ("call",))
    assert event.info["IMPRECISE"] and event.info["CONFIRMED"]
    assert (list(event.filter), list(lone.filter)) == (["PASS"], ["LowSupport"])
    for name in RESULT_FILES:
        a, b = (tmp_path / side / "breakpoints" / "set" / name for side in "ab")
        assert a.read_bytes() == b.read_bytes()


def test_every_contig_gets_a_reason(tmp_path):
    contigs = {
        "no_gain": GENOME[1000:2000],
        "no_gap": GENOME[20_000:40_000],
        "unmapped": NOVEL[1000:2000],
        "unaligned": NOVEL[1000:2000],
        "short_flank": GENOME[3000:3500] + GENOME[4000:4020] + NOVEL[1000:1100],
        "too_small": GENOME[3000:3500] + GENOME[3525:4000],
        "distant_pieces": GENOME[55_000:55_500] + NOVEL[:500],
        "too_large": GENOME[9500:10_000] + GENOME[50_000:50_500],
    }
    calls = "c 7000 7100 unaligned\nc 3500 4000 short_flank\nc 10000 50000 too_large\nd 1 2\n"
    rows = run(tmp_path, contigs, calls, max_size=20_000)
    assert [row["status"] for row in rows] == list(contigs)
    assert records(tmp_path) == []
    page = section(tmp_path, CONFIG)
    assert page.answers[0].startswith("set: no event in 8 contigs.")
    assert "1 of the candidates are on sequences that the reference lacks" in page.body


def test_a_wrong_candidate_does_not_hide_the_event_beside_it(tmp_path):
    contig = GENOME[9500:10_000] + GENOME[20_000:20_500]
    [row] = run(tmp_path, {"x": contig}, "c 10010 55000 wrong\n")
    assert place(row) == expected_place(Event(10_000, 20_000, DEL))
    assert (row["candidate"], row["confirmed"]) == ("wrong", "no")


def test_a_candidate_supplies_a_flank_too_short_to_map(tmp_path):
    contig = GENOME[9000:10_000] + GENOME[40_000:40_035]
    [row] = run(tmp_path, {"x": contig}, "c 10010 40020 call\n")
    assert place(row) == expected_place(Event(10_000, 40_000, DEL))


def test_a_long_named_read_is_aligned_at_its_own_candidate(tmp_path):
    read = GENOME[:5000] + GENOME[8000:15_000] + GENOME[15_100:25_000]
    [row] = run(tmp_path, {"x": read}, "c 15020 15090 x\n")
    assert place(row) == expected_place(Event(15_000, 15_100, DEL))


def test_odd_names_stay_text(tmp_path):
    name = "=<b>a;b,c</b>"
    [row] = run(tmp_path, {name: GENOME[500:1000] + GENOME[1200:1700]}, f"c 990 1210 {name}\n")
    assert row["contig"] == row["candidate"] == name
    assert records(tmp_path)[0].info["CONTIGS"] == ("%3D<b>a%3Bb%2Cc</b>",)
    assert "<b>" not in section(tmp_path, CONFIG).body
    summary = json.loads((tmp_path / "breakpoints" / "set" / "summary.json").read_text())
    assert summary["confirmed"] == 1
