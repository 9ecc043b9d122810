import pytest

from preystock.cli.main import main
from preystock.config.load import load_config
from preystock.errors import InputError
from preystock.papers.catalogue import find_item
from preystock.resources import packaged


@pytest.mark.parametrize(
    ("paper", "text", "name"),
    [
        ("moustahfid2009", "table2", "table2"),
        ("moustahfid2009", "Figure 9", "fig09"),
        ("slides", "fig.12", "fig12"),
        ("emax2006", "Table 13.4", "table13_4"),
        ("emax2006", "fig13_1", "fig13_1"),
    ],
)
def test_an_item_is_found_as_people_write_it(paper, text, name):
    assert find_item(paper, text) == name


def test_an_unknown_item_lists_those_there_are_and_builds_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["reproduce", "moustahfid2009", "table3", "--dataset", "simulated"]) == 1
    assert "no item 'table3'. Choose from: fig01" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_a_project_without_the_paper_is_told_so(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").write_text("format_version: 1\n")
    assert main(["reproduce", "slides", "--dataset", "simulated"]) == 1
    assert "`papers` does not list slides" in capsys.readouterr().err


def test_an_item_that_needs_no_data_is_built_alone_in_an_empty_folder(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    arguments = ["reproduce", "emax2006", "table13.5", "--dataset", "simulated", "--cores", "1"]
    assert main(arguments) == 0
    (line,) = (x for x in capfd.readouterr().out.splitlines() if "  C:B, haddock" in x)
    assert line.split()[4:6] == ["1.835387", "1.835387"] and line.endswith("matches")
    assert [path.name for path in (tmp_path / "results/simulated").iterdir()] == ["reproduce"]


def test_the_published_settings_leave_the_default_model_alone_and_are_checked():
    config = load_config(packaged("config.yaml"), dataset="nefsc")
    stock = config.stocks["mackerel"]
    published = config.reproduction.published_stock(stock)
    assert published.model.indices["spring_2"].weight == 6.74
    assert stock.model.indices["spring_2"].weight is None
    wrong = {"as_published": {"model": {"fishery": {"sample_sise": 1}}}}
    with pytest.raises(
        InputError, match=r"reproduction: 'as_published': model\.fishery\.sample_sise"
    ):
        load_config(packaged("config.yaml"), dataset="nefsc", reproduction=wrong)
