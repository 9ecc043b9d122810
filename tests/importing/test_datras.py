import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest

from preystock.cli.main import main
from preystock.errors import InputError
from preystock.importing import datras, rectangles
from preystock.tables import read_table

KEY = "RecordType,Quarter,Country,Ship,Gear,StNo,HaulNo,Year"
HH = f"""{KEY},HaulDur,ShootLat,ShootLong,StatRec,HaulVal,DataType,Distance,WingSpread,BotTemp
HH,1,XX,S1,GOV,7,1,2001,30,58.6,-0.5,46E9,V,C,3600,20,6.5
HH,1,XX,S1,GOV,8,2,2001,20,58.7,-9,46E1,V,R,-9,-9,-9.0
HH,1,XX,S1,GOV,9,3,2001,30,55.2,3.5,-9,V,S,3600,22,-1
HH,1,XX,S1,GOV,10,4,2001,30,55.2,3.5,39F3,I,R,3600,20,7
"""
HL = f"""{KEY},SpecCodeType,SpecCode,SpecVal,Sex,TotalNo,SubFactor,CatCatchWgt,LngtCode,LngtClass,\
HLNoAtLngt
HL,1,XX,S1,GOV,7,1,2001,T,164712,1,M,4,1,8000,1,50,4
HL,1,XX,S1,GOV,7,1,2001,T,164712,1,F,2,1,8000,1,50,2
HL,1,XX,S1,GOV,8,2,2001,W,126436,1,-9,5,2.5,1400,.,305,2
HL,1,XX,S1,GOV,8,2,2001,W,126417,1,-9,30,3,500,0,135,10
HL,1,XX,S1,GOV,9,3,2001,W,126436,1,-9,1,-9,-9,5,100,1
HL,1,XX,S1,GOV,9,3,2001,W,999001,4,-9,12,1,600,-9,-9,-9
HL,1,XX,S1,GOV,10,4,2001,W,126436,1,-9,9,1,9000,1,45,9
"""
CA = f"""{KEY},SpecCodeType,SpecCode,LngtCode,LngtClas,Age,NoAtALK,IndWgt
CA,1,XX,S1,GOV,-9,-9,2001,T,161722,0,135,1,3,17
CA,1,XX,S1,GOV,8,2,2001,T,161722,0,135,1,2,18
CA,1,XX,S1,GOV,8,2,2001,T,161722,0,140,-9,1,19
"""
FILE = HH + HL + CA


def imported(tmp_path, text=FILE, **options):
    (tmp_path / "exchange.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return datras.read([tmp_path / "exchange.csv"], **options)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return imported(tmp_path_factory.mktemp("clean")).tables


def run(*arguments):
    return main(["import", "datras", *map(str, arguments)])


def test_numbers_are_those_caught_in_each_valid_haul(clean):
    tables = clean
    assert tables["survey_lengths"].to_numpy().tolist() == [
        ["2001_q1_S1_7_1", "atlantic_cod", 50, 3],
        ["2001_q1_S1_8_2", "atlantic_cod", 30.5, 5],
        ["2001_q1_S1_8_2", "atlantic_herring", 13.5, 30],
        ["2001_q1_S1_9_3", "atlantic_cod", 100, 1],
    ]
    catch = tables["survey_catch"]
    assert catch["species"][3] == "aphia_999001"
    np.testing.assert_allclose(catch["number"], [3, 5, 30, np.nan, 1])
    # The sexes repeat one weight, and the unweighed cod takes the others' condition.
    np.testing.assert_allclose(catch["weight_kg"], [4, 1.4, 0.5, 0.6, 10.27], rtol=1e-3)
    aged = tables["age_length"].to_numpy().tolist()
    assert aged == [["atlantic_herring", 2001, "q1", 13.5, 1, 5]]


def test_missing_distance_and_spread_are_filled_and_flagged(clean):
    tows = clean["tows"]
    np.testing.assert_allclose(tows["swept_area_km2"], [0.072, 2.4 * 0.021, 0.0792])
    assert tows["swept_area_filled"].fillna("").tolist() == ["", "distance and wing spread", ""]
    assert tows["stratum"].tolist() == ["46E9", "46E1", "39F3"]
    np.testing.assert_allclose(
        tows[["longitude", "bottom_temp_c"]].T, [[-0.5, -9, 3.5], [6.5, np.nan, -1]]
    )


def test_the_options_give_a_wing_spread_and_keep_unmeasured_fish(tmp_path):
    tables = imported(tmp_path, wing_spread=[("GOV", 10)], unmeasured=True).tables
    np.testing.assert_allclose(tables["tows"]["swept_area_km2"], [0.072, 0.024, 0.0792])
    assert tables["survey_catch"]["number"][3] == 12


def test_a_rectangle_is_thirty_miles_by_a_degree():
    area = rectangles.area_km2(pd.Series(["39F3"]))[0]
    assert area == pytest.approx(30 * 60 * 1.852**2 * np.cos(np.radians(55.25)), rel=2e-3)


@pytest.mark.parametrize(("unit", "grams"), [("100 g", 100), ("kg", 1000)])
def test_a_submitters_own_unit_of_weight_is_found_and_reported(tmp_path, unit, grams):
    haul = "1,YY,S2,GOV,1,1,2001"
    text = f"{HH}HH,{haul},30,55.2,3.5,39F3,V,R,3600,20,7\n{HL}"
    found = imported(tmp_path, f"{text}HL,{haul},W,126436,1,-9,40,1,{50000 / grams},1,50,40\n")
    assert found.tables["survey_catch"]["weight_kg"].tolist()[-1] == 50
    assert any(f"units of {unit}" in line and "YY_S2" in line for line in found.summary.lines())


NEW_HEADINGS = {
    "RecordType": "RecordHeader",
    "Ship": "Platform",
    "StNo": "StationName",
    "HaulNo": "HaulNumber",
    "HaulVal": "HaulValidity",
    "SubFactor": "SubsamplingFactor",
    "HLNoAtLngt": "NumberAtLength",
    "NoAtALK": "NumberAtLength",
    "LngtCode": "LengthCode",
}
FORMS = {
    "new headings": pd.Series([FILE]).replace(NEW_HEADINGS, regex=True)[0],
    "reordered, Windows, gzip": gzip.compress(
        (CA + HL + HH).replace("\n", "\r\n").encode("utf-16")
    ),
    "decimal commas": FILE.replace(",", ";").replace(".", ",").replace(";,;", ";.;"),
    "padded by a spreadsheet": FILE.replace("\n", ",,,\n").replace("46E9", "4.60E+10"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_tables(tmp_path, clean, form):
    for name, table in imported(tmp_path, FORMS[form]).tables.items():
        pd.testing.assert_frame_equal(table, clean[name])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HH + CA, "no HL records"),
        (FILE + HH, "rows 19, 20, 21, 22: the HH records of this haul are also at .*, row 2"),
        (FILE + HL, "HL records of this haul are also at"),
        (FILE.replace(",2.5,", ",many,"), "row 9, column SubFactor: found 'many'"),
        (FILE.replace("HaulDur", "Time"), "no column HaulDur or HaulDuration"),
        (FILE[:-20], "row 17: the file ends in the middle"),
        (FILE.partition("\n")[2], "does not start with a header"),
        (FILE.replace(",V,", ",I,"), "no haul is valid"),
        (HH.replace("2001", "2002") + HL, "no HL record belongs to a valid haul"),
    ],
    ids=lambda value: value[:20],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        imported(tmp_path, text)


def test_an_import_replaces_nothing_unasked_and_leaves_nothing_when_it_fails(tmp_path, capsys):
    source, out = tmp_path / "download.zip", tmp_path / "new" / "out"
    with zipfile.ZipFile(source, "w") as archive:
        for name, text in {"../HH.csv": HH, "x/HL.csv": HL, "Disclaimer.txt": "Terms"}.items():
            archive.writestr(name, text)
    (tmp_path / "bad.csv").write_text(FILE.replace("2001,30,58.6,-0.5", "2001,30,58.6,-500"))
    assert run(tmp_path / "bad.csv", "--out", out) == 1
    assert not out.parent.exists()

    assert run(source, "--out", out) == 0
    assert "their validity is I" in capsys.readouterr().out
    (out / "tows.csv").write_text("edited")
    assert run(source, "--out", out) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert (out / "tows.csv").read_text() == "edited"
    assert run(source, "--out", out, "--overwrite") == 0
    assert len(read_table(out / "tows.csv", "tows")) == 3
    assert not [*out.glob(".*"), *tmp_path.glob("HH.csv")]


def test_an_archive_that_unpacks_too_far_or_is_cut_short_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "large.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("exchange.csv", bytes(12_000_000))
    packed = (tmp_path / "large.zip").read_bytes()
    for content in (packed, gzip.compress(bytes(12_000_000))):
        with pytest.raises(InputError, match="too large"):
            imported(tmp_path, content)
    with pytest.raises(InputError, match="damaged or cut short"):
        imported(tmp_path, packed[:500])


def test_the_north_sea_survey_of_1991_gives_the_check_values(shared):
    tables = datras.read([shared / "data/DTUAqua/DATRAS/tests/NS-IBTS_1991.zip"]).tables
    catch, lengths = (
        tables[name].query("species == 'atlantic_cod'").merge(tables["tows"]).groupby("season")
        for name in ("survey_catch", "survey_lengths")
    )
    assert tables["tows"].groupby("season").size().tolist() == [424, 343, 295, 251]
    for rows in (catch, lengths):
        caught = rows["number"].sum().to_numpy()
        assert caught == pytest.approx([5965.3, 6273.5, 18719.0, 9820.8], abs=0.0501)
    means = [np.average(own["length_cm"], weights=own["number"]) for _, own in lengths]
    assert means == pytest.approx([35.87, 32.34, 13.61, 18.83], abs=0.005)
