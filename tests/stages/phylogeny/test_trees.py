import pytest

from genarch.formats.newick import read_newick


@pytest.mark.realdata
def test_the_irys_map_lands_with_k12(stage, data):
    strains = ["K12_MG1655", "K12_DH10B", "BL21_DE3", "SE11", "O157H7_Sakai"]
    inputs = [data / "bacteria" / f"Ecoli_{strain}.fa.gz" for strain in strains]
    inputs.append(data / "optical" / "ecoli_K12_irys_consensus.cmap.gz")
    rows = stage.leaves(inputs=inputs, enzyme="Nt.BspQI")
    assert rows["ecoli_K12_irys_consensus"]["neighbour"] == "Ecoli_K12_MG1655"
    tree = read_newick(stage.folder / "tree.nwk")
    names = sorted(tree.names, key=lambda name: "K12" not in name)
    assert 0b111 in tree.splits(names)
