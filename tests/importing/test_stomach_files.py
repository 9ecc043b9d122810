import pytest

from preystock.errors import InputError
from preystock.importing import fishstomachs, ices_stomachs

HAUL = "XX,S1,46000000000,1991,3,5,5,85"
POOLED = f"""country,ship,rectangle,year,quarter,station,haul,temp,sample_id,fish_id,pred_name,\
pred_l,pred_ll,pred_lu,n_tot,n_food,n_regur,n_skel,n_empty,prey_nodc,prey_name,digest,prey_l,\
prey_ll,prey_lu,prey_w_meth,prey_n,prey_w
{HAUL},a,1,Gadus morhua,NA,400,500,5,2,1,1,1,8747010201,Clupea harengus,1,NA,100,120,p,2,30
{HAUL},a,1,Gadus morhua,NA,400,500,5,2,1,1,1,8747010201,Clupea harengus,1,135,NA,NA,p,1,30
{HAUL},a,1,Gadus morhua,NA,400,500,5,2,1,1,1,6183060228,Pagurus,1,NA,NA,NA,r,1,4
{HAUL},b,1,Gadus morhua,300,NA,NA,1,0,1,0,0,8747010201,Clupea harengus,1,90,NA,NA,r,1,2
{HAUL},c,1,Gadus morhua,250,NA,NA,1,0,0,0,1,9999999999,Unknown,9,NA,NA,NA,r,0,0
"""
EXPORT = {
    "File_information": "tblUploadID,Country\n1,AA\n2,BB\n3,CC\n4,DD\n",
    "HaulInformation": "tblUploadID,tblHaulID,Ship,HaulNo,StationNumber,Year,Month,ICESrectangle\n"
    + "".join(f"{n},{n},S{n},1,3.9e+18,2021,{3 * n},39F3\n" for n in range(1, 5)),
    "PredatorInformation": """tblUploadID,tblHaulID,tblPredatorInformationID,FishID,\
AphiaIDPredator,IndWgt,Number,Length,Regurgitated,StomachEmpty
1,1,11,1,126436,270,1,300,1,NA
1,1,12,1,126436,640,1,400,2,NA
2,2,21,1,126438,0.27,3,30,NA,0
3,3,31,1,126436,NA,5,40,1,2
4,4,41,1,126436,80,NA,20,0,NA
""",
    "PreyInformation": """tblUploadID,tblHaulID,tblPredatorInformationID,tblPreyInformationID,\
AphiaIDPrey,PreySequence,Count,UnitWgt,Weight,UnitLngt,Length
1,1,11,1,126425,1,1,g,3,mm,80
1,1,11,2,126425,1,1,g,3,mm,80
1,1,11,3,126425,2,1,g,3,mm,80
1,1,12,4,126425,1,1,g,9,NA,NA
2,2,21,5,126417,1,1,mg,5000,cm,9
2,2,21,6,NA,2,9999,NA,500,NA,NA
3,3,31,7,999001,1,2,g,8,NA,NA
3,3,31,8,NA,2,NA,NA,NA,NA,NA
""",
}


def pooled(tmp_path, text=POOLED):
    (tmp_path / "stomachs.csv").write_text(text)
    return fishstomachs.read([tmp_path / "stomachs.csv"])


def export(tmp_path, changes=(), **options):
    for name, text in (EXPORT | dict(changes)).items():
        if text:
            (tmp_path / f"{name}.csv").write_text(text)
    return ices_stomachs.read([tmp_path], **options)


def meals(found):
    return found.tables["stomachs"][["stomach", "prey", "prey_weight_g"]].to_numpy().tolist()


def test_a_pool_is_shared_among_its_fed_fish_and_the_regurgitated_eat_as_they_do(tmp_path):
    found = pooled(tmp_path)
    fed = [
        [f"a_{n}", *meal] for n in (1, 2, 3) for meal in (("CLUPEA HARENGUS", 15), ("PAGURUS", 2))
    ]
    assert meals(found) == [*fed, ["a_4", "EMPTY", 0], ["a_5", "EMPTY", 0], ["c", "EMPTY", 0]]
    facts = ["tow", "predator", "predator_length_cm", "stratum", "bottom_temp_c", "pooled_stomachs"]
    first = found.tables["stomachs"][facts].iloc[0].tolist()
    assert first == ["1991_q3_S1_5_5", "atlantic_cod", 45, "46E9", 8.5, 2]
    assert found.tables["prey_lengths"]["prey_length_cm"].tolist() == [11, 11, 13.5]
    assert found.tables["prey_groups"]["group"].tolist() == ["fish", "crabs"]


def test_predator_lengths_in_cm_are_found_by_the_weight_of_their_meals(tmp_path):
    text = POOLED.replace("400,500", "40,50").replace(",300,", ",30,").replace(",250,", ",25,")
    assert set(pooled(tmp_path, text).tables["stomachs"]["predator_length_cm"]) == {45, 25}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (POOLED.replace(",c,1,", ",b,1,"), "row 6: .* of .*, row 5, but its pred_l differs"),
        (POOLED.replace("NA,1,0,0,0,1", "NA,3,0,0,0,1"), "row 6: n_tot is not the sum"),
        (POOLED.replace("NA,1,0,0,0,1", "NA,NA,0,0,0,90000000"), "over the limit"),
        (POOLED.replace("n_food", "food"), "no column n_food"),
    ],
    ids=["repeated", "sum", "huge", "heading"],
)
def test_faulty_samples_are_refused(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        pooled(tmp_path, text)


def test_each_submitters_units_and_codes_are_read_as_it_meant_them(tmp_path):
    found = export(tmp_path)
    assert meals(found) == [
        ["11", "SPRATTUS SPRATTUS", 6],
        ["21", "CLUPEA HARENGUS", 5],
        ["21", "UNIDENTIFIED", 0.5],
        *([f"31_{n}", "APHIA_999001", 4] for n in (1, 2, 3)),
        *([name, "EMPTY", 0] for name in ("31_4", "31_5", "41")),
    ]
    fish = found.tables["stomachs"].drop_duplicates("tow")
    assert fish["season"].tolist() == ["q1", "q2", "q3", "q4"]
    assert fish["predator_length_cm"].tolist() == pytest.approx([30, 30, 40, 20])
    assert fish["predator_weight_g"].dropna().tolist() == pytest.approx([270, 270, 80])
    assert found.tables["prey_lengths"]["prey_length_cm"].tolist() == [8, 8, 9]
    said = "\n".join(found.summary.lines())
    for words in ("size, in AA_1", "kg, judged by the lengths, in BB_2", "2 is not, in AA_1"):
        assert words in said
    assert meals(export(tmp_path, drop_unrecorded=True)) == meals(found)[:-1]


@pytest.mark.parametrize(
    ("table", "old", "new", "cause"),
    [
        ("HaulInformation", EXPORT["HaulInformation"], "", "lacks HaulInformation.csv"),
        ("PreyInformation", "3,3,31,7", "3,3,39,7", "row 8: its tblPredatorInformationID is not"),
        ("PreyInformation", "mg,", "oz,", "row 6: the unit of weight is 'oz'"),
        ("PredatorInformation", "4,4,41", "4,4,11", "row 6: an earlier row has its"),
    ],
    ids=["absent", "orphan", "unit", "repeated"],
)
def test_a_faulty_export_is_refused(tmp_path, table, old, new, cause):
    with pytest.raises(InputError, match=cause):
        export(tmp_path, {table: EXPORT[table].replace(old, new)})


def test_the_real_export_has_its_known_faults_mended(shared):
    found = ices_stomachs.read([shared / "data/maxlindmark/stomachr/inst/extdata"])
    fish = found.tables["stomachs"].drop_duplicates("stomach")
    condition = fish["predator_weight_g"] / fish["predator_length_cm"] ** 3
    assert len(fish) == 8886 - 327
    assert condition.between(0.002, 0.06).all()
