from genarch.formats.sequences import Record, write_fasta
from genarch.sequence.dna import decode
from tests.stages.scaffold.steps import READS, run, sequences


def test_interleaved_fasta_in_a_soapdenovo_file(assembled, tmp_path):
    rows = range(len(READS.bases))
    reads = (Record(f"r{row // 2}/{row % 2 + 1}", decode(READS.bases[row])) for row in rows)
    write_fasta(tmp_path / "reads.fa", reads)
    (tmp_path / "soap.cfg").write_text("[LIB]\np=reads.fa\n")
    again = run(tmp_path, soapdenovo=str(tmp_path / "soap.cfg"))
    assert sequences(again / "hap2.fa") == sequences(assembled / "hap2.fa")
