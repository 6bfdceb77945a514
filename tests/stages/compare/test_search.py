import csv
import json
from pathlib import Path

import pytest

from genarch.config.settings import parse
from genarch.errors import InputError
from genarch.formats.sequences import read_sequences, write_fasta
from genarch.stages.compare.checks import check
from genarch.stages.compare.jobs import plan_searches
from genarch.stages.compare.search import search_genome
from genarch.stages.compare.settings import Config
from genarch.workflow.stages import complete_config

EXAMPLE = Path(__file__).parents[3] / "resources" / "example"
A, B = str(EXAMPLE / "species_a.fa"), str(EXAMPLE / "species_b.fa")


@pytest.fixture
def run(tmp_path):
    def run(target=A, query=B, **options):
        given = {"comparisons": {"x": {"target": target, "query": query, **options}}}
        config = parse(Config, complete_config(given | {"loci": {"kir": {"panel": "kir.fa"}}}))
        check(config)
        (search,) = plan_searches(config, "x").values()
        search_genome(search, tmp_path / "out")
        return table(tmp_path, "matches.tsv")

    return run


def table(tmp_path, name):
    with (tmp_path / "out" / name).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def warnings(tmp_path):
    return " ".join(json.loads((tmp_path / "out" / "summary.json").read_text())["warnings"])


def edited(tmp_path, edit, source=A):
    path = tmp_path / Path(source).name
    write_fasta(path, (r._replace(sequence=edit(r.sequence)) for r in read_sequences(source)))
    return str(path)


def saved(tmp_path, text):
    (tmp_path / "file").write_text(text)
    return str(tmp_path / "file")


def test_lower_case_bed_and_n_mask_alike(run, tmp_path):
    bed = run({"file": A, "mask": saved(tmp_path, "chr1\t0\t5000\nchr2\t0\t5000\n")})
    assert min(int(match["target_start"]) for match in bed) >= 5000
    assert run(edited(tmp_path, lambda s: "N" * 5000 + s[5000:])) == bed
    soft = edited(tmp_path, lambda s: s[:5000].lower() + s[5000:])
    assert run(soft) == bed
    assert run(soft, soft_mask=False) == run() != bed


def test_a_genome_all_in_lower_case_is_searched(run, tmp_path):
    assert run() == run(edited(tmp_path, lambda s: s.lower() + "N" * 9000)) != []
    assert "all in lower case" in warnings(tmp_path)


def test_a_genome_of_n_gives_empty_tables_and_a_warning(run, tmp_path):
    target = {"file": edited(tmp_path, lambda s: "N" * len(s))}
    assert run(target | {"annotation": str(EXAMPLE / "species_a.gff3")}) == []
    assert "100% of the bases are masked" in warnings(tmp_path)


def test_the_genetic_code_decides_where_genes_stop(run, tmp_path):
    protein = "".join(f"{a}{b}CGC{b}" for a in "ACG" for b in "ACGT")
    gene = saved(tmp_path, f">gene\n{protein}TGA{protein[::-1].replace('T', 'C')}\n")
    whole = str(2 * len(protein) + 3)

    def has_whole_gene(code):
        matches = run(gene, gene, genetic_code=code, k=3, min_length=3)
        return any((m["target_start"], m["target_end"]) == ("0", whole) for m in matches)

    assert has_whole_gene(4)
    assert not has_whole_gene(22)


def test_paf_and_bed_agree_with_the_table(run, tmp_path):
    matches = run()
    paf, bed = (
        [line.split("\t") for line in (tmp_path / "out" / name).read_text().splitlines()]
        for name in ("matches.paf", "matches.bed")
    )
    lengths = {record.name: len(record.sequence) for record in read_sequences(B)}
    columns = [
        "query",
        "query_start",
        "query_end",
        "strand",
        "target",
        "target_start",
        "target_end",
    ]
    for match, alignment, region in zip(matches, paf, bed, strict=True):
        assert [alignment[i] for i in (0, 2, 3, 4, 5, 7, 8)] == [match[c] for c in columns]
        assert int(alignment[1]) == lengths[match["query"]]
        identity = int(alignment[9]) / int(alignment[10])
        assert identity == pytest.approx(float(match["identity"]), abs=0.03)
        assert region[:3] == [match[column] for column in columns[4:]]


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("file", ">p\nMKLVFEEQIPLLEFFKQ\n", "'p' is a protein"),
        ("mask", "Chr1\t0\t9\n", "line 1.*no record 'Chr1'.*Did you mean 'chr1'"),
        ("mask", "chr1\t900000\t900009\n", "line 1.*past the end of 'chr1'"),
        ("annotation", "chr1\t.\tgene\t1\t9\t.\t+\t.\tID=a\n", "no CDS features"),
    ],
)
def test_files_that_do_not_fit_are_refused(run, tmp_path, key, text, message):
    with pytest.raises(InputError, match=message):
        run({"file": A, key: saved(tmp_path, text)})
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"query": "absent.fa"}, "absent.fa: no such file"),
        ({"query": [B, B]}, "the same name"),
        ({"query": {"locus": "KIR", "haplotype": "H01"}}, "Did you mean 'kir'"),
        ({"query": {"locus": "kir"}}, "either `file`, or `locus` and `haplotype`"),
        ({"query": {"file": B, "anotation": "x"}}, "Did you mean 'annotation'"),
        ({"scheme": "III", "k": 6}, "set k to 5 or less"),
        ({"k": 11}, "maximum of 10"),
        ({"genetic_code": 7}, "7 is not one of"),
    ],
)
def test_bad_settings_are_refused(run, entry, message):
    with pytest.raises(InputError, match=message):
        run(**entry)


def test_a_genome_over_the_limit_is_refused(run, monkeypatch):
    monkeypatch.setattr("genarch.stages.compare.genomes.MAX_BASES", 30_000)
    with pytest.raises(InputError, match="over the limit of 30,000 bases"):
        run()


@pytest.mark.realdata
def test_the_yeasts_meet_their_targets(run, tmp_path, data):
    target, query = (
        {"file": f"{data}/coding/{name}.fa.gz", "annotation": f"{data}/coding/{name}.gff3.gz"}
        for name in ("Scerevisiae_S288C", "Cglabrata_CBS138")
    )
    run(target, query)
    measured = table(tmp_path, "accuracy.tsv")[0]
    assert float(measured["gene_sensitivity"]) >= 0.80
    assert float(measured["match_specificity"]) >= 0.95
    linked = {(p["query_name"], p["target_name"]) for p in table(tmp_path, "gene_pairs.tsv")}
    rows = (data / "coding" / "orthologs.tsv").read_text().splitlines()
    assert len(linked & {tuple(row.split("\t")[::2]) for row in rows}) >= 0.85 * 4480


@pytest.mark.realdata
def test_genbank_bacteria_bring_their_own_annotation(run, tmp_path, data):
    names = "Ecoli_K12_MG1655", "Senterica_Bareilly_CFSAN000189"
    run(*(f"{data}/coding/{name}.gbk.gz" for name in names))
    for measured in table(tmp_path, "accuracy.tsv"):
        assert float(measured["gene_sensitivity"]) >= 0.70
        assert float(measured["match_specificity"]) >= 0.95
    assert "dnaA" in {pair["target_name"] for pair in table(tmp_path, "gene_pairs.tsv")}
