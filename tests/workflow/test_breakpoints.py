import pytest

from genarch.age.events import left_aligned
from genarch.stages.breakpoints.example import reference_and_events
from tests.workflow.analysis import EXAMPLE, Analysis

ENTRY = {
    "reference": str(EXAMPLE / "sv_reference.fa"),
    "contigs": str(EXAMPLE / "sv_contigs.fa"),
    "candidates": str(EXAMPLE / "sv_calls.bed"),
    "batches": 2,
}


@pytest.fixture(scope="module")
def analysis(tmp_path_factory):
    analysis = Analysis(tmp_path_factory.mktemp("it's here"))
    analysis.configure({"breakpoints": {"a b": ENTRY}}).run()
    return analysis


def test_the_example_gives_every_planted_event(analysis):
    reference, events = reference_and_events()
    rows = {row["contig"]: row for row in analysis.table("breakpoints/a%20b/breakpoints.tsv")}
    assert rows.pop("no_event")["status"] == "no_gain"
    for name, row in rows.items():
        event = left_aligned(events.pop(name), reference)
        planted = [event.type, event.start, event.end, event.inserted, len(event.homology)]
        found = [row[column] for column in ("type", "start", "end", "inserted", "homology")]
        assert found == list(map(str, planted))
    assert not events
    page = (analysis.folder / "results" / "report.html").read_text()
    assert "a b: 4 deletions, 2 insertions, 1 tandem duplication, 1 inversion" in page
    assert page.count('<svg class="junction"') == 8


@pytest.mark.parametrize(
    ("change", "first_jobs"), [({"min_gain": 50}, {}), ({"padding": 9}, {"locate_contigs": 1})]
)
def test_a_setting_reruns_its_step_and_what_follows(analysis, change, first_jobs):
    analysis.configure({"breakpoints": {"a b": ENTRY | change}})
    later = {"align_contigs": 2, "merge_breakpoints": 1, "record_run": 1, "write_report": 1}
    assert analysis.pending() == first_jobs | later


def test_a_wrong_file_stops_the_run_before_any_job(tmp_path):
    analysis = Analysis(tmp_path).configure(
        {"breakpoints": {"a": ENTRY | {"contigs": ENTRY["candidates"]}}}
    )
    assert "sv_calls.bed: not FASTA or FASTQ" in analysis.refusal()
    assert not (tmp_path / "results").exists()
