import gzip
import random

import pytest

from genarch.errors import InputError
from genarch.formats.maps import detection
from genarch.formats.maps.detection import detect_format, read_maps

# One map in every format: 20,000 bp, with sites at 1,500, 4,625 and 12,000.
SITES = [1500, 4625, 12_000]
SAMPLES = {
    "a.cmap": (
        "# CMAP File Version:\t0.2\n# Nickase Recognition Site 1:\tggatcc;green_01\n"
        "#h CMapId\tContigLength\tNumSites\tSiteID\tLabelChannel\tPosition\tStdDev\n"
        "1\t20000.0\t3\t1\t1\t1500.0\t0\n1\t20000.0\t3\t2\t1\t4625.0\t0\n"
        "1\t20000.0\t3\t3\t1\t12000.0\t0\n1\t20000.0\t3\t4\t0\t20000.0\t0\n"
    ),
    "a.xml": (
        '<?xml version="1.0"?>\n<DOC><RESTRICTION_MAP ID="1" ENZYME="BamHI"><FRAGMENTS>\n'
        '<F S="1500"/><F S="3125"/><F S="7375"/><F S="8000"/></FRAGMENTS></RESTRICTION_MAP></DOC>\n'
    ),
    "a.opt": "1.5\t0.1\n3.125\t0.2\n7.375\t0.3\n8.0\t0.3\n",
    "a.silico": "1\t20000\t3\n1500\t4625\t12000\n",
    "a.maps": "1\t20000\t4\t1500\t3125\t7375\t8000\n",
    "a.valouev": "1\n\tBamHI\tB\t1.5\t3.125\t7.375\t8.0\n\n",
    "a.matrix": "1.5\t3.125\t7.375\t8.0\t0\t0\n",
}
SAVED = {
    "clean": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "spaces": lambda text: text.replace("\t", "  ").encode(),
    "commas": lambda text: text.replace("\t", ",").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def read_detected(path, unit="kb"):
    return read_maps(path, detect_format(path), False, unit)


@pytest.fixture
def read(tmp_path):
    def read(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_detected(tmp_path / name, **options)

    return read


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("suffix", [True, False])
def test_every_format_reads_the_same_however_it_is_saved(read, name, saved, suffix):
    (found,) = read(name if suffix else "a.txt", SAVED[saved](SAMPLES[name]))
    assert (found.name, found.positions().tolist(), found.length) == ("1", SITES, 20_000)
    assert found.motifs == ({"GGATCC"} if name in ("a.cmap", "a.xml", "a.valouev") else set())


@pytest.mark.parametrize(
    "text",
    [
        "name\t1\t2\t3\t4\n001\t1.5\t3.125\t7.375\t8\nNA\t2\t3\t0\t0\n",
        "Maps of May 2020\nStrain;f1;f2;f3;f4\n001;1,5;3,125;7,375;8\n;;;;\nNA;2;3;;\n",
        "001\t1,5\t3,125\t7,375\t8\nNA\t2\t3\tNA\tNaN\n",
        '"name"\t"a"\n"001"\t"1.5"\t"3.125"\t"7.375"\t"8"\n"NA"\t"2"\t"3"\n',
        ",id,a,b,c,d,notes\n,001,1.5,3.125,7.375,8,checked\n,NA,2,3,0,0,\n",
    ],
)
def test_matrices_from_spreadsheets(read, text):
    found = {m.name: m.positions().tolist() for m in read("m.csv", text)}
    assert found == {"001": SITES, "NA": [2000]}


def test_a_matrix_in_base_pairs_needs_its_unit(read):
    with pytest.raises(InputError, match="`unit`"):
        read("a.matrix", "1500 3125 7375 8000")
    assert read("a.matrix", "1500 3125 7375 8000", unit="bp")[0].positions().tolist() == SITES


def test_legacy_encodings_pass_in_comments_and_where_declared(read):
    assert read("a.cmap", ("# C:\\Zoë\n" + SAMPLES["a.cmap"]).encode("cp1252"))[0].site_count == 3
    xml = SAMPLES["a.xml"].replace('"?>', '" encoding="windows-1252"?>').replace('ID="1', 'ID="Zoë')
    assert read("a.xml", xml.encode("cp1252"))[0].name == "Zoë"


def test_xml_says_whether_a_map_is_circular(read):
    xml = SAMPLES["a.xml"].replace("<FRAGMENTS>", '<MAP_DISPLAY CIRCULAR="true"/><FRAGMENTS>')
    assert read("a.xml", xml)[0].positions().tolist() == [0, *SITES]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.cmap", SAMPLES["a.cmap"].rsplit("\n", 3)[0], "line 4: map '1' stops after 2 of its 3"),
        ("a.cmap", SAMPLES["a.cmap"].replace("12000", "32000"), "line 6: Position 32000.0"),
        ("a.cmap", "# CMAP File Version: 0.1\n", "holds no maps"),
        ("a.bnx", "# BNX File Version: 1.2\n0\t1\t5.0\n", "raw molecules"),
        ("a.xml", SAMPLES["a.xml"][:-30], "line 3: broken XML"),
        ("a.xml", SAMPLES["a.xml"].replace("1500", "-5"), "line 3: S is '-5'"),
        ("a.opt", "1.5\t0.1\nnan\t0.1\n", "line 2: the fragment size is 'nan'"),
        ("a.opt", "1.5\t0.1\n\t0.1\n", "line 2: the fragment size is ''"),
        ("a.opt", "1.5\t0.1\n#DIV/0!\t0.1\n", "line 2: the fragment size is '#DIV/0!'"),
        ("a.maps", "c\t9.000\t2\t4.000\t5.000\n", "the length is '9.000'"),
        ("a.silico", "c\t100\t3\n10\t20\n", "should have 3 sites but has 2"),
        ("a.maps", "c\t100\t3\t10\t20\n", "should have 3 fragments but has 2"),
        ("a.valouev", SAMPLES["a.valouev"] + "2\n", "line 4: a Valouev map is"),
        ("a.matrix", "a\t1.5\t0\t2.5\n", "fragment 2 is zero"),
        ("a.matrix", "400\t1.5\t2.5\n536\t3.5\t1.5\n", "names or sizes"),
        ("a.matrix", "a\t1.5\t2.5\nTotal\t1.5\t2.5\n", "line 2: the row needs a map's name"),
        ("a.matrix", "Zoë\t1.5\t2.5\n".encode("cp1252"), "line 1: this is not UTF-8"),
        ("notes.txt", "Some words\nand more\n", "this is not FASTA"),
    ],
)
def test_bad_files_are_refused_with_the_cause(read, name, text, message):
    with pytest.raises(InputError, match=message):
        read(name, text)


def test_a_file_over_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(detection, "MAX_MAP_FILE_BYTES", 20)
    with pytest.raises(InputError, match="over the limit"):
        read("a.opt", SAMPLES["a.opt"])


@pytest.mark.parametrize("entity", ['<!ENTITY x "1500">', '<!ENTITY x SYSTEM "size.txt">'])
def test_xml_entities_are_not_expanded(read, tmp_path, entity):
    (tmp_path / "size.txt").write_text("1500")
    xml = (
        SAMPLES["a.xml"]
        .replace("<DOC>", f"<!DOCTYPE DOC [{entity}]><DOC>")
        .replace('"1500"/', '"&x;"/')
    )
    with pytest.raises(InputError, match="entities are not expanded"):
        read("a.xml", xml)


def test_an_external_dtd_is_not_read(read, tmp_path):
    dtd = tmp_path / "maps.dtd"
    dtd.write_text('<!ATTLIST FRAGMENTS CIRCULAR CDATA "true">')
    xml = SAMPLES["a.xml"].replace("<DOC>", f'<!DOCTYPE DOC SYSTEM "{dtd}"><DOC>')
    assert not read("a.xml", xml)[0].contigs[0].circular


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_give_sound_maps_or_our_error(read, name):
    rng = random.Random(name)
    junk = ["", "\t", "\n", " ", ",", ";", '"', "#", "-", "0", "1e99", "x", "\0", "<", "&", "²"]
    for _ in range(300):
        text = SAMPLES[name]
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(junk) + text[at + rng.choice([0, 1, 3, 30]) :]
        try:
            maps = read(rng.choice([name, "a.txt"]), text)
        except InputError:
            continue
        for found in maps:
            assert found.length > 0
            assert all(0 <= site <= found.length for site in found.positions())


@pytest.mark.realdata
def test_real_files_of_one_genome_agree(data):
    files = sorted((data / "optical").glob("ecoli_MG1655_*"))
    assert len(files) == 6
    for file in files:
        (found,) = read_detected(file)
        # The XML takes a base off each fragment, which leaves one of them empty.
        assert found.site_count == (682 if ".xml" in file.name else 683)
        assert found.length == pytest.approx(4_641_652, abs=700)


@pytest.mark.realdata
@pytest.mark.parametrize(
    ("file", "maps", "sites"),
    [
        ("ecoli_K12_irys_consensus.cmap.gz", 2, 532),
        ("NA12878_BspQI_molecules.cmap.gz", 106, 3243),
        ("NA12878_BssSI_consensus.cmap.gz", 1, 2659),
        ("ecoli_K12_BamHI_maligner.maps.gz", 1, 494),
        ("schwartz_BamHI_first2000.valouev.gz", 2000, 27_300),
    ],
)
def test_real_files_give_their_counts(data, file, maps, sites):
    found = read_detected(data / "optical" / file)
    assert (len(found), sum(m.site_count for m in found)) == (maps, sites)
