from genarch.formats.maps.sizing import read_sizing_table


def test_a_sizing_table_is_sorted_and_averaged(tmp_path):
    (tmp_path / "sd.csv").write_text("Size,SD\n9000,500\n1000,90\n1000,110\n")
    assert read_sizing_table(tmp_path / "sd.csv") == ((1000, 100), (9000, 500))
