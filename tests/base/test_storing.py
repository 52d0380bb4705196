"""What users stored opens whole."""

import copy
import pickle
import pickletools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import gjcluster as gj
from tests.reference import ROOT

RELEASE_1_0 = ROOT / "tests" / "stored" / "1.0"
RELEASE_1_1 = ROOT / "tests" / "stored" / "1.1"
RELEASE_1_2 = ROOT / "tests" / "stored" / "1.2"


def as_made_today():
    paper, golden = gj.parse("rll:1,3 lb:6,1 pa:6"), gj.Constraint(["11"])
    return {
        "constraint": paper,
        "dna": gj.parse("GANTC run:3 gc:6,2,4", both_strands=True),
        "symbols": gj.Constraint([(1, -1, 1)], (1, -1)),
        "power": gj.power_free("7/3+", 4),
        "function": paper.generating_function(),
        "recurrence": gj.Constraint(["000", "111"]).generating_function().recurrence,
        "capacity": paper.capacity(30),
        "finite": gj.Constraint(["0", "1"]).capacity(),
        "interval": gj.lpa_bound(6, 3),
        "system": gj.Constraint(["11", "100"]).cluster_system(),
        "closed_form": gj.Constraint(["000", "111"]).generating_function().closed_form(),
        "leading_term": paper.leading_term(),
        "graph": (golden & gj.Constraint(["00"])).de_bruijn_graph(),
        "verdict": gj.check_non_overlapping(["00101", "00111"]),
        "conflict": gj.check_non_overlapping(["0011", "01"]),
        "bound": gj.non_overlapping_bound(2, 4),
        "construction": gj.construct_non_overlapping(2, 9),
        "limits": gj.Limits(digits=99),
    }


def assert_whole(found):
    expected = as_made_today()
    assert found.keys() == expected.keys()
    for name, value in found.items():
        assert repr(value) == repr(expected[name])
        assert value == expected[name] or name == "leading_term"
    assert found["constraint"].count(16) == 74
    assert (found["power"] & gj.max_run(1)).count(4) == 2
    assert str(found["system"]) == str(expected["system"])
    assert found["graph"].spectral_radius().decimals() == ("1", "1")
    assert found["capacity"].growth_rate == expected["capacity"].growth_rate
    assert found["construction"].words() == expected["construction"].words()


def test_the_pickles_of_release_1_0_open_and_can_be_stored_again():
    found = pickle.loads((RELEASE_1_0 / "results.pickle").read_bytes())
    assert_whole(found)
    assert_whole(pickle.loads(pickle.dumps(found)))


def test_they_open_before_anything_is_imported():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['graph'].vertices)"
    data = (RELEASE_1_0 / "results.pickle").read_bytes()
    assert subprocess.check_output([sys.executable, "-c", code], input=data) == b"('01', '10')\n"


def test_new_pickles_name_nothing_private():
    results = as_made_today()
    parts = [results["graph"].components, results["closed_form"].sums]
    data = pickle.dumps([results, parts], protocol=2)
    named = {name for code, name, _ in pickletools.genops(data) if code.name == "GLOBAL"}
    assert {name for name in named if name.startswith("gjcluster")} == {"gjcluster restore"}
    restored, restored_parts = pickle.loads(data)
    assert_whole(restored)
    assert restored_parts == parts
    assert_whole(copy.deepcopy(results))


def test_a_pickle_from_a_later_release_says_so():
    for kind, version in [("Limits", 99), ("Novelty", 2)]:
        with pytest.raises(gj.InputError, match="later release"):
            gj.restore(kind, version, {})


@pytest.mark.parametrize(
    ("release", "grid"),
    [
        (RELEASE_1_0, "rll:0..2,3..5"),
        (RELEASE_1_1, "charge:[2..5,8] run:2..3 --columns capacity,bits:40,bracket"),
    ],
    ids=["1.0", "1.1"],
)
def test_a_released_table_resumes_to_the_same_bytes(cli, release, grid):
    shutil.copy(release / "table.csv.journal", "table.csv.journal")
    assert cli(f"table {grid} --digits 8 --output table.csv --resume").status == 0
    for name in ("table.csv", "table.csv.journal"):
        assert Path(name).read_bytes() == (release / name).read_bytes()


def test_the_pickles_of_release_1_1_open():
    found = pickle.loads((RELEASE_1_1 / "results.pickle").read_bytes())
    charge = gj.parse("nrzi:6 rll:1,3")
    assert found["charge"] == charge and found["function"] == charge.generating_function()
    assert found["design"] == gj.parse("gc:10,4,6 re:GAT.{2,4}ATC run:3", both_strands=True)
    assert found["graph"].counts(5) == [1, 2, 4, 7, 12]
    assert found["capacity"] == gj.rll(2, 7).capacity(30)
    assert str(found["bracket"]) == "[1.928191, 1.982354]"
    assert found["code"].decode(found["code"].encode(b"whole")) == b"whole"
    assert (str(found["moments"].mean), found["verdicts"][1].position) == ("19/4", 3)
    assert pickle.loads(pickle.dumps(found)) == found


def test_the_pickles_of_release_1_2_open():
    found = pickle.loads((RELEASE_1_2 / "results.pickle").read_bytes())
    assert found["array"].count(3, 3) == 63  # OEIS A006506
    assert found["exact"] == gj.rll(1, None).exact_capacity(base=2)
    assert list(found["growth_rate"].polynomial) == [-1, -1, 1]
    assert str(found["formula"]) == str(gj.formula("rll:d,k"))
    assert found["union"].count(4) == 8 + 8 - 2  # 0101 and 1010 are in both
    assert found["extendable"].counts(7) == [1, 2, 4, 8, 15, 26, 42]  # OEIS A133551
    assert found["code"].decode(found["words"]) == b"whole"
    assert (found["decoding"].reads, found["decoding"].strands) == (9, 3)
    assert 0.5 in found["share"]
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize("name", ["series.json", "vector.json"])
def test_the_certificates_of_release_1_1_verify(name):
    assert gj.verify(RELEASE_1_1 / name).startswith("Proved")


@pytest.mark.parametrize(
    ("name", "code"),
    [
        (
            "strands.fasta",
            "enzyme:EcoRI run:3 gc:10,4,6 -n 100 --prefix ACTG --letters GC:45%..55%",
        ),
        ("stream.txt", "rll:2,10 -n 16 --stream"),
    ],
)
def test_the_data_of_release_1_1_decodes_and_encodes_alike(cli, name, code):
    message, words = RELEASE_1_1 / "message.bin", RELEASE_1_1 / name
    assert cli(f"decode {code} --input {words} --output found.bin").status == 0
    assert cli(f"encode {code} --input {message} --output {name}").status == 0
    assert Path("found.bin").read_bytes() == message.read_bytes()
    assert Path(name).read_bytes() == words.read_bytes()
