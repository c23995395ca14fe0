import pytest
from ongrade import PointLoad
from ongrade.model import limits
from typed import altered, case, problem, problems, warning

LOAD = {"case": "racks", "type": "table", "file": "legs.csv"}
HEADER = "x [m],y [m],force [kN],plate_x [mm],plate_y [mm]\n"
PLAIN = HEADER + "2.5,3,60,100,120\n4.125,1.25,45.5,100,120\n"
COMMAS = PLAIN.replace(",", ";").replace(".", ",")
LEGS = (
    PointLoad("racks", (2.5, 3), 60e3, plate=(0.1, 0.12)),
    PointLoad("racks", (4.125, 1.25), 45.5e3, plate=(0.1, 0.12)),
)
FORMS = {
    "plain": PLAIN,
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": PLAIN.replace(",", "\t"),
    "aligned with spaces": PLAIN.replace(",", "   "),
    "decimal commas": COMMAS,
    "decimal commas and tabs": COMMAS.replace(";", "\t"),
    "decimal commas in quotes": HEADER + '"2,5",3,60,100,120\n"4,125","1,25","45,5",100,120',
    "a title": f'Leg loads, hall 2; rev. B\n"by A, x and y from grid A1",,\n\n{PLAIN}',
    "a separator line": f"sep=;\n{COMMAS}",
    "empty rows": PLAIN.replace("\n", "\n\n,,,,\n  \n"),
    "comments": PLAIN.replace("\n", "\n# 1,1,60,100,100\n"),
    "trailing delimiters": PLAIN.replace("\n", ",,\n"),
    "padded cells": PLAIN.replace(",", " , "),
    "upper case": PLAIN.upper(),
    "another order": "Force (kN),Plate Y (mm),Y (m),Plate X (mm),X (m)\n"
    "60,120,3,100,2.5\n45.5,120,1.25,100,4.125",
    "units after the name": PLAIN.replace(" [", "_").replace("]", ""),
    "units in a second row": PLAIN.replace(HEADER, "x,y,load,plate_x,plate_y\n[m],[m],[kN],[mm],[mm]\n"),
    "units in the cells": "x,y,force,plate_x,plate_y\n"
    "2.5,3,60 kN,10 cm,120mm\n4125 mm,1.25,45.5 kN,0.1 m,12 cm",
    "other units": "x [mm],y [cm],force [N],plate_x [m],plate_y [m]\n"
    "2 500,300,6E+04,.1,.12\n4125,125,45500,.1,.12",
    "an index and remarks": f",{HEADER[:-1]},Notes\n0,2.5,3,60,100,120,end frame\n1,4.125,1.25,45.5,100,120,",
    "the header again and a total": PLAIN.replace("120\n4", f"120\n{HEADER}4") + "Total,,105.5,,\n",
}


def written(tmp_path, text, encoding="utf-8"):
    (tmp_path / "legs.csv").write_bytes(text.encode(encoding))
    return tmp_path


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_loads(tmp_path, form):
    read = case(written(tmp_path, FORMS[form]), load=[LOAD])
    assert read.loads[0].parts(read) == LEGS and read.origin.warnings == ()


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_every_encoding_and_line_end(tmp_path, encoding, line_end):
    text = f"Stützen, 20 °C\n{COMMAS}".replace("\n", line_end)
    assert case(written(tmp_path, text, encoding), load=[LOAD]).loads[0].rows == LEGS


def test_a_doubtful_comma_is_settled_by_the_other_numbers_or_by_a_key(tmp_path):
    def force(row, **keys):
        text = f"x;y;force [kN];radius [mm]\n{row};100"
        return case(written(tmp_path, text), load=[LOAD | keys]).loads[0].rows[0].force

    assert force("2,5;3;1,500") == force("2;3;1,500", decimal=",") == 1.5e3
    assert force("2.5;3;1,500") == force("2,5;3;1.500") == force("2;3;1,500", decimal=".") == 1.5e6
    for row in ("2;3;1,500", "2,5;3.5;1.500"):
        with pytest.raises(ValueError, match="is ambiguous.*set decimal"):
            force(row)


def test_footprints_cases_and_kinds_by_row_or_from_the_case_file(tmp_path):
    text = "name,case,kind,x,y,force [t],diameter [mm],tyre pressure [bar]\n"
    text += "A1,racks,Racking,1,1,6,,\nA2,truck,,2,1,3,200,\nA3,truck,,3,1,3,,7\n"
    read = case(
        written(tmp_path, text), load=[altered(LOAD, case=None, kind="dynamic", plate=["1 ft", "1 ft"])]
    )
    found = [
        (p.name, p.case, p.kind, p.plate, p.radius, p.tyre_pressure)
        for t in read.loads
        for p in t.parts(read)
    ]
    assert found == [
        ("A1", "racks", "racking", (0.3048, 0.3048), None, None),
        ("A2", "truck", "dynamic", None, 0.1, None),
        ("A3", "truck", "dynamic", None, None, 7e5),
    ]
    assert 'line 3: the load case "truck"' in problems(tmp_path, load=[LOAD | {"radius": "9 cm"}])[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no column for x or y or force"),
        (PLAIN.replace("force", "forse"), "has no column for force"),
        (HEADER, "holds no loads"),
        (PLAIN.replace(" [kN]", ""), 'no unit in the header; write it as in "force [kN]"'),
        (PLAIN.replace("kN", "kPa"), 'wrong unit "kPa" in the header'),
        (PLAIN.replace("plate_y [mm]", "load [kN]"), "two columns for force"),
        (PLAIN.replace("45.5", "#REF!"), 'line 3, force: "#REF!" is not a number'),
        (PLAIN.replace("4.125,1.25", "#REF!,#REF!"), 'line 3, x: "#REF!" is not a number'),
        (PLAIN.replace("4.125", "#DIV/0!"), 'line 3, x: "#DIV/0!" is not a number'),
        (PLAIN + "#N/A,#N/A,#N/A,,", 'line 4, x: "#N/A" is not a number'),
        (PLAIN.replace("45.5", "4O"), 'line 3, force: "4O" is not a number'),
        (PLAIN.replace("45.5", ""), "line 3: no value for force"),
        (PLAIN.replace("45.5", "45,5"), "line 3: has more cells than the header"),
        (PLAIN[:-5], "line 3: needs both plate_x and plate_y"),
        (PLAIN[:-9], "line 3: no footprint"),
        (PLAIN.replace("45.5,100", "45.5,0"), "line 3, plate: must be greater than zero"),
        (PLAIN.replace("4.125", "41.25"), "line 3: [41.25, 1.25] is off the slab"),
    ],
    ids=lambda value: value[:25],
)
def test_a_faulty_table_is_refused_with_its_line(tmp_path, text, message):
    found = problem(written(tmp_path, text), load=[LOAD])
    assert found.startswith("load[1]") and "legs.csv" in found and message in found


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            PLAIN.replace("\n", ",heding [deg]\n", 1),
            'column "heding [deg]" is not used; did you mean "heading"?',
        ),
        (PLAIN + "Checked 3 May\n", "line 4 is not a load"),
        (PLAIN.replace("kN", "N"), "did you mean 60 kN?"),
        (PLAIN.replace(",60", ",-60").replace(",45", ",-45"), "every force is negative"),
    ],
    ids=["column", "footer", "unit", "sign"],
)
def test_what_is_skipped_or_doubtful_is_said(tmp_path, text, message):
    assert message in warning(written(tmp_path, text), load=[LOAD])


def test_a_missing_table_and_one_past_the_limit(tmp_path):
    assert "legs.csv: no such file" in problem(tmp_path, load=[LOAD])
    written(tmp_path, HEADER + "1,1,60,100,100\n" * (limits.LOADS + 1000))
    assert "past the limit of 200,000 loads" in problem(tmp_path, load=[LOAD])
