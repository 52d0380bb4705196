"""Files as databases and people write them: read rightly, doubted aloud, or refused by name."""

import json
import random
import sys
import warnings
from pathlib import Path

import pytest

import gjcluster as gj
from tests.reading.test_files import SAVINGS
from tests.reference import ROOT

FOLDER = ROOT / "tests" / "data" / "inputs"
CASES = json.loads((FOLDER / "expected.json").read_text())
DOUBTS = {
    "anchored.fasta": "anchor", "names-are-iupac.txt": "--column 2", "triplets.txt": "oligo",
    "names-are-dna.txt": "--column 2", "padded.txt": "padding", "protein.fasta": "amino-acids",
    "strand-column.csv": "--both-strands", "protein.txt": "amino-acids",
}  # fmt: skip
REFUSALS = {
    "triplets-column.txt": "more words than columns", "second-site.csv": "more words than columns",
    "prefix-suffix.json": "parts of words", "sites.bed": "BED", "record.gb": "GenBank",
    "matrix.jaspar": "weight matrix",
}  # fmt: skip


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_samples(cli, case, saving):
    name = case["file"]
    Path(name).write_bytes(SAVINGS[saving]((FOLDER / name).read_text()))
    result = cli(f"count --file {name} {case.get('options', '')} -n 10 --format json")
    said = [line for line in result.err.splitlines() if line.startswith("warning:")]
    if name in REFUSALS:
        assert not result.out and REFUSALS[name] in result.err
    elif name in DOUBTS:
        assert result.json["counts"]["10"] == case["released"]
        assert len(said) == 1 and DOUBTS[name] in said[0]
    else:
        assert result.json["counts"]["10"] == case["count"]
        assert len(said) == (name == "withrefm.txt")


def read(text, name="x.txt", **options):
    Path(name).write_text(text)
    with warnings.catch_warnings(action="error"):
        return gj.read(name, **options)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def banner(kind):
    return (
        f" \nREBASE version 612     {kind}.612\n \n    =-=-=-=\n \nRich Roberts   Nov 28 2026\n \n"
    )


# Each writes an enzyme whose site is cut `gap` letters further on.
WRITERS = {
    "bionet": lambda name, site, gap: f"{name} (AbcI)     {site}{'N' * gap}^",
    "itype2": lambda name, site, gap: f"{name}\t\t{site}({gap}/4)\t\tN\t12,345",
    "withrefm": lambda name, site, gap: (
        f"<1>{name}\n<2>AbcI,XyzII\n<3>(8/13){site}({gap}/4)\n<4>\n"
    ),
    "staden": lambda name, site, gap: f"{name}/{site}{'N' * gap}'NN/'NN{site}//",
    "gcgenz": lambda name, site, gap: f";{name}  7 {site}{'n' * gap}'nn_  2 !  AbcI  >BN  12,34",
    "emboss_e": lambda name, site, gap: f"{name}\t{site.lower()}\t6\t2\t0\t{gap}\t5\t0\t0",
}


@pytest.mark.parametrize("has_banner", [True, False])
@pytest.mark.parametrize("kind", WRITERS)
def test_rebase(kind, has_banner):
    rng = random.Random(kind)
    sites = [f"G{''.join(rng.choices('ACGTRYSWN', k=rng.randint(2, 7)))}C" for _ in range(40)]
    lines = [WRITERS[kind](f"Abc{n}I", site, rng.randint(0, 5)) for n, site in enumerate(sites)]
    head = banner(kind) + ("..\n" if kind == "gcgenz" else "") if has_banner else ""
    assert read(head + "\n".join(lines)) == gj.Constraint(sites, "dna")


def test_rebase_with_two_sites_none_and_a_damaged_one():
    text = banner("itype2") + "TaqII\t\tGACCGA(11/9),CACCCA(11/9)\t\t\t1\nAbcI\t\t?\t\t\t2\n"
    Path("x").write_text(text)
    with pytest.warns(gj.GJClusterWarning, match="1 enzyme with no known site .AbcI"):
        assert gj.read("x").words == ("CACCCA", "GACCGA")
    with pytest.raises(gj.InputError, match=r"line 10: .* no entry"):
        read(text + "XyzI\t\tGAXC\t\t\t3\n")
    with pytest.raises(gj.InputError, match="allenz format; download"):
        read(banner("allenz") + "EcoRI")


LAYOUTS = [
    lambda rows: "\n".join(f"{name} {site}" for name, site in rows),
    lambda rows: "name,site\n" + "\n".join(f"{name},{site}" for name, site in rows),
    lambda rows: "\n".join(f"{name}\t{site}\t1" for name, site in rows),
    lambda rows: "\n".join(name + "\t" * (1 + n % 3) + site for n, (name, site) in enumerate(rows)),
    lambda rows: "\n".join(f"B{n + 9} {site}" for n, (_, site) in enumerate(rows)),
    lambda rows: "\n".join(f">{name}\n{site}" for name, site in rows),
    lambda rows: json.dumps(dict(rows)),
    lambda rows: json.dumps({name: {"site": site, "price": 3} for name, site in rows}),
    lambda rows: (
        "# Sites\n\nName | Site\n:--|--:\n"
        + "\n".join(f"*{name}* | `{site.replace('|', chr(92) + '|')}`" for name, site in rows)
    ),
]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("mark", "^/'_|")
def test_cut_marks_and_classes_in_each_layout(layout, mark):
    rng = random.Random(mark)
    sites = ["GA" + "".join(rng.choices("ACGTR", k=rng.randint(3, 6))) + "TC" for _ in range(6)]
    typed = [(site[:2] + mark + site[2:]).replace("R", "[AG]") for site in sites]
    typed[0] += " (none/-2)"
    rows = [(f"Enz{n}I", site) for n, site in enumerate(typed)]
    assert read(layout(rows)) == gj.Constraint(sites, "dna")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stop TAA/TAG\nEcoRI G/AATTC\n", "or two sites"),
        ("BsrBI CCG|CTC\nBmgBI CAC|GTC\n", "or two sites"),
        ("EcoRV GAT|ATC\nSmaI CCX|GGG\nPstI CTGCA|G\n", "line 2: 'CCX"),
        ("name,site\nBsaI,GGTCTC/GAGACC\n", "or two sites"),
        ("name,site\nEcoRI,GAATTC\nX,N/A\n", "line 3"),
        ('{"alphabet": "ACGT", "motif": "GAATTC"}', "column="),
        ("|a|site|\n|-|-|\n|x|GAATTC|\n\nAlso GGATCC.\n", "outside the table"),
        ("|a|site|\n|-|-|\n|x|GAATTC|\n\n|b|site|\n|-|-|\n|y|GGATCC|\n", "second table"),
        ("@read\nGAATTC\n+\nIIIIII\n", "FASTQ"),
        ("MEME version 4\n\nALPHABET= ACGT\n", "MEME"),
        (">M\n0 3 1 9\n1 0 0 0\n0 0 2 0\n8 6 6 0\n", "JASPAR"),
        ("track name=a\n1,10,11,a,0,+\n1,100,101,b,0,-\n", "BED"),
        ("EcoRI\nNosuchI\n", "line 2: no enzyme"),
    ],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(gj.InputError, match=message):
        read(text)


def test_an_option_settles_a_doubt():
    assert read("DAM GATC\nDCM CCWGG\n", column=2) == gj.parse("GATC CCWGG")
    assert read("ACG TTG CAA\n", column="all") == gj.parse("ACG TTG CAA")
    assert read("NG\nNS\n", alphabet="amino-acids").count(2) == 398
    assert read("site,strand\nGGTCTC,both\n", both_strands=True) == gj.parse("GGTCTC GAGACC")
    for clean in ("TAA TAG TGA\n", "GGTCTC GAGACC\nCGTCTC GAGACG\n", "site,strand\nGATC,+\n"):
        assert read(clean).alphabet == "ACGT"


def test_names_of_enzymes_need_the_extra(monkeypatch):
    assert read("Enzyme\nEcoRI-HF, BamHI\n") == gj.parse("GAATTC GGATCC")
    monkeypatch.setitem(sys.modules, "Bio.Restriction.Restriction_Dictionary", None)
    with pytest.raises(gj.InputError, match=r"gjcluster\[bio\]"):
        read("EcoRI\n")


@pytest.mark.parametrize("seed", range(4))
def test_damaged_samples_give_a_result_or_an_error(seed):
    rng, accepted = random.Random(seed), 0
    texts = [(FOLDER / case["file"]).read_text() for case in CASES]
    texts += [banner(kind) + write("AbcI", "GATC", 2) for kind, write in WRITERS.items()]
    for _ in range(500):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = (
                text[:at] + rng.choice("\n\t ,|/'_^[]()-?N1") + text[at + rng.choice([0, 1, 5]) :]
            )
        Path("x.txt").write_text(text)
        try:
            with warnings.catch_warnings(action="ignore"):
                accepted += gj.read("x.txt", column=rng.choice([None, None, 2, "site"])).count(0)
        except gj.GJClusterError as error:
            assert "x.txt" in str(error)
    assert accepted > 10


@pytest.mark.parametrize(
    ("text", "column", "sites"),
    [
        ("GAT|ATC\nG|AATTC\n", None, "GAATTC GATATC"),
        ("EcoRV GAT|ATC  # blunt|sticky\nEcoRI G|AATTC\n", None, "GAATTC GATATC"),
        ("gi|1 GAT|ATC\ngi|2 G|AATTC\n", 2, "GAATTC GATATC"),
        ("EcoRV|GATATC\nEcoRI|GAATTC\n", None, "GAATTC GATATC"),
        ("EcoRV | GATATC\nEcoRI | GAATTC\n", None, "GAATTC GATATC"),
        ("name|site\nmy A|GATATC\nmy B|GAATTC\n", None, "GAATTC GATATC"),
        ("A|GATATC\nB|GAATTC\nE|GGATCC\n", 2, "GAATTC GATATC GGATCC"),
        ("ABC|GATATC\nABD|GAATTC\n", 2, "GAATTC GATATC"),
    ],
)
def test_a_bar_is_a_cut_or_parts_columns_throughout_a_file(tmp_path, text, column, sites):
    (tmp_path / "sites.txt").write_text(text)
    assert gj.read(tmp_path / "sites.txt", column=column).terms == tuple(sites.split())
