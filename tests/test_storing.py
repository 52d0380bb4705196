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


def test_the_table_of_release_1_0_resumes_to_the_same_bytes(cli):
    shutil.copy(RELEASE_1_0 / "table.csv.journal", "table.csv.journal")
    assert cli("table rll:0..2,3..5 --digits 8 --output table.csv --resume").status == 0
    for name in ("table.csv", "table.csv.journal"):
        assert Path(name).read_bytes() == (RELEASE_1_0 / name).read_bytes()
