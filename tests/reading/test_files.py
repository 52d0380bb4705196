"""A file gives the words of its clean form, or a message with its name and line."""

import io
import json
import random
import sys
import warnings
from pathlib import Path

import openpyxl
import pytest

import gjcluster as gj

SITES = gj.parse("GAATTC GANTC GGTCTC")
BINARY = gj.parse("0011 11 010")
ENZYMES = (
    "name\tcut\ttemp\t1\tstar\n"
    "EcoRI\tG^AATTC\t37\t100\ty\n"
    "HinfI\tG^ANTC\t37\t10\t\n"
    "BsaI\tGGTCTC(1/5)\t50\t0\t\n"
)

SITE_FILES = [
    ("a.txt", "GAATTC\nGANTC\nGGTCTC"),
    ("a.txt", "# Sites, caf\xe9\n GAATTC, GANTC # two\n\n\tGGTCTC;\xa0\n"),
    ("a.txt", "\"GAATTC\" 'GANTC' \u201cGGTCTC\u201d\n"),
    ("a.txt", "Forbidden motifs\nGAATTC\nGANTC\nGGTCTC\n"),
    ("a.txt", "name site\nEcoRI GAATTC\nHinfI GANTC\nBsaI GGTCTC\n"),
    ("a.txt", "EcoRI GAATTC\nHinfI GANTC\nBsaI GGTCTC\n"),
    ("a.txt", ENZYMES),
    ("a.txt", ";note\n>EcoRI caf\xe9\nGAA\nttc \n\n>HinfI\nGANTC\n>BsaI\nGGUCUC\n\n"),
    ("a.csv", "GAATTC,GANTC,GGTCTC\n"),
    ("a.csv", "EcoRI,GAATTC\nBsaI site,GGTCTC\nHinfI,GANTC\n"),
    ("a.csv", 'My motifs;;\n;;\nName;Recognition sequence;Price\n'
              '"Eco;RI";GAATTC;1,5\n;;\nHinfI; "GANTC" ;2,5\n"Bsa\nI";GGTCTC;3\n'),
    ("a.csv", "sep=;\nmotif name;motif;reverse\nx;GAATTC;GAATTC\n"
              "# y;AAAA;TTTT\ny;GANTC;GANTC\nz;GGTCTC;GAGACC\n"),
    ("a.csv", "#,site\n#1,GAATTC\n#2,GANTC\n#3,GGTCTC\n"),
    ("a.txt", "5' GAATTC 3'\n5' - GANTC - 3', GGTCTC\n"),
    ("a.txt", "Top 10 DNA motifs\nGAATTC\nGANTC\nGGTCTC\n"),
    ("a.fa", ">a\nGAATTC\n;>gone\n;AAAA\n>b\nGANTC\n>c\nGG\nTCTC\n"),
    ("a.json", '["GAATTC", "GANTC", " GGTCTC"]'),
    ("a.json", '{"words": ["GAATTC", "GANTC", "GGTCTC"]}'),
    ("a.json", json.dumps([{"name": "x", "site": site} for site in ("GAATTC", "GANTC", "GGTCTC")])),
]  # fmt: skip
BINARY_FILES = [
    ("b", "0011\n11\n010\n"),
    ("b.txt", "0011 11\n010 11\n"),
    ("b.csv", "id,word\n1,0011\n10,11\n11,010\n"),
    ("b.csv", 'word\n="0011"\n\'11\n"010"\n'),
    ("b.txt", "{0011, 11,\n 010}\n"),
    ("b.txt", "['0011', '11', '010']"),
    ("b.txt", "1 0011\n2 11\n3 010\n"),
    ("b.json", "[[0, 0, 1, 1], [1, 1], [0, 1, 0]]"),
]
SAVINGS = {
    "utf-8": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac": lambda text: text.replace("\n", "\r").encode(),
}


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(name, content, **options):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return gj.read(name, **options)

    return run


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(("name", "text"), SITE_FILES + BINARY_FILES, ids=lambda v: v[:12])
def test_a_file_gives_its_clean_form(read, name, text, saving):
    expected = SITES if name.startswith("a") else BINARY
    for alphabet in (None, expected.alphabet):
        assert read(name, SAVINGS[saving](text), alphabet=alphabet) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.txt", "", "x.txt has no words"),
        ("x.txt", "# nothing\n\n", "no words"),
        ("x.csv", "name,site\n", "no words"),
        ("x.json", "[]", "no words"),
        ("x.txt", "GAATTC\n\nGAXTC\n", "x.txt, line 3: 'X'"),
        ("x.txt", "GAXTC\nGAATTC\n", "line 1: 'X'"),
        ("x.txt", "Enzymes\nGAATTC\nGGATCC\n", "line 1"),
        ("x.txt", "GAATTC,GGXTCC\nAAGCTT,CTXCAG\n", "line 1"),
        ("x.txt", "GAATTC oops\n", "line 1"),
        ("x.txt", "cut\nGAATTC\n", "header or a word"),
        ("x.txt", "strand\nGAATTC\n", "header or a word"),
        ("x.csv", "enzyme,Tag\nEcoRI,GAATTC\nBamHI,GGATCC\n", "header or a word"),
        ("x.csv", "name,site\nEcoRI,GAATTC\nBamHI,\n", "line 3: no word in column 2"),
        ("x.csv", "name,site\nEcoRI,?\nBamHI,GGATCC\n", r"line 2: '\?'"),
        ("x.csv", "site\nGAATTC\n#N/A\n", "line 3"),
        ("x.csv", "site\nGAATTC,GGATCC\nAAGCTT\n", "line 2"),
        ("x.csv", "site,motif\nGAATTC,AAAA\n", "choose with column="),
        ("x.csv", "TATA,TATAAA\nCAAT,GGCCAATCT\n", "choose with column="),
        ("x.csv", "label,site\nTATA,?\nCAAT,?\n", "choose with column="),
        ("x.csv", 'name,site\n"EcoRI,GAATTC\nBamHI,GGATCC\n', "line 2.*quotes"),
        ("x.fasta", ">a\nGAATTC\n>b\n>c\nAAA\n", "line 3: this record has no sequence"),
        ("x.fasta", "AAA\n>a\nGAATTC\n", "line 1: this text belongs to no >"),
        ("x.txt", "Sites: GAATTC GGATCC\nAAGCTT\n", "line 1"),
        ("x.txt", "GAATTC EcoRI site\nGGATCC\nAAGCTT\n", "line 1.*looks like a word"),
        ("x.csv", "GAATTC\n\nname,site\nHindIII,AAGCTT\n", "line 1.*looks like a word"),
        ("x.csv", "GAATTC,restriction site\nTATAAA,TATA\n", "line 1"),
        ("x.csv", '"name","site"\n"EcoRI","GAATTC"\n"X",NA\n', "line 3: 'NA' may be"),
        ("x.txt", "GAATTC, GGATCC and AAGCTT\n", "'and' may be"),
        ("x.txt", "GAATTC\nGGATCC hard\n", "'hard' may be"),
        ("x.txt", "DATA\nGAATTC\n", "'DATA' may be"),
        ("x.csv", "Cutter,Overhang sequence\nGGTCTC,AATG\nGAATTC,AATT\n", "choose with column="),
        ("x.txt", "A GAATTC\nB GGATCC\nC AAGCTT\nD CCCGGG\n", "choose with column="),
        ("x.txt", "5'-GAA TTC-3'\n", "line 1"),
        ("x.txt", "5' GAATTC 3'\n3' CTTAAG 5'\n", "line 2.*from 3' to 5'"),
        ("x.fasta", ">a\nGAATTC\n#>b\nGGATCC\n", "line 4"),
        ("x.fasta", ">sites\nGAATTC\nGCGGCCGC\nGATC\n", "line 1.*uneven"),
        ("x.json", '["GAATTC", 11]', "item 2: '11' is a number"),
        ("x.json", '["GAATTC", null]', "item 2"),
        ("x.json", '["GAATTC", ""]', "item 2: the empty word"),
        ("x.json", '["GAATTC",\n', "line 2: not valid JSON"),
        ("x.json", '{"alphabet": "AC", "words": ["AA"]}', "expected a JSON list"),
        ("x.json", "[" * 100_000, "nested too deeply"),
        ("x.txt", b"GAATTC\nAA\0\0\0\1", "line 2: a zero byte"),
        ("x.txt", "GAATTC\n".encode("utf-16")[:-1], "damaged utf-16"),
        ("x.gz", b"\x1f\x8b\x08", "unpack"),
        ("x.xlsx", b"PK\x03\x04 and no more", "not a readable xlsx"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_doubtful_file_is_refused(read, name, text, message):
    with pytest.raises(gj.InputError, match=message):
        read(name, text, alphabet="dna")


@pytest.mark.parametrize(
    "text",
    ["Forbidden: 000\n111\n101\n", "Forbidden words: 000, 111\n101\n", "000,1\n111,0\n",
     "1 0 1\n1 1 1\n", ",0\n0,0011\n1,1101\n", "Bad,Replacement word\n000,010\n111,101\n"],
)  # fmt: skip
def test_a_doubtful_binary_file_is_refused(read, text):
    with pytest.raises(gj.InputError, match=r"x\.txt, line 1"):
        read("x.txt", text)


def test_the_header_of_an_unnamed_data_frame(read):
    with pytest.warns(UserWarning, match="header"):
        assert read("x.csv", ",0\n0,0011\n1,1101\n", column=2).words == ("0011", "1101")


def test_the_column_can_be_given(read):
    text = "site,Other Motif\nGAATTC,AAAA\nGGATCC,CCCC\n"
    for column in ("other motif", 2, "2"):
        assert read("x.csv", text, column=column).words == ("AAAA", "CCCC")
    assert read("x.csv", "11,000\n101,0110\n", column="all").words == ("11", "000", "101")
    assert read("x.txt", "word\ncat\n", column="word", alphabet="abcdortw").words == ("cat",)
    for column in ("none", 3, 0):
        with pytest.raises(gj.InputError, match="no column"):
            read("x.csv", text, column=column)


def test_an_unknown_header_is_not_passed_over_in_silence(read):
    with pytest.warns(UserWarning, match="line 1 was taken for a header"):
        assert read("x.csv", "Enzym,Stelle\nEcoRI,GAATTC\nBamHI,GGATCC\n").words == (
            "GAATTC",
            "GGATCC",
        )


def test_marks_that_are_letters_stay_letters(read):
    assert read("x.txt", "#,\n>#\n", alphabet="#,>'").words == ("#,", ">#")


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_workbooks(read):
    rows = [["Forbidden words"], [], ["id", "word"], [1, "0011"], [2, "11"], [], [3, " 010"]]
    assert read("x.xlsx", workbook([["Notes"]], rows)) == BINARY
    assert read("x.xlsx", workbook([["0011"], ["11"], ["010"]])) == BINARY
    assert read("x.xlsx", workbook([["0011", "11", "010"]])) == BINARY
    for sheets, message in [
        ([[*rows, [4, 101]]], "row 8: '101' is stored as a number"),
        ([[[11], [101]]], "row 1: '11' is stored as a number"),
        ([[["word"], ["11"], ["=A2&A2"]]], "row 3"),
        ([rows, rows], "all hold words"),
        ([], "no words"),
    ]:
        with pytest.raises(gj.InputError, match=message):
            read("x.xlsx", workbook(*sheets))


def test_a_missing_extra_is_named(read, monkeypatch):
    content = workbook([["11"]])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(gj.InputError, match=r"gjcluster\[xlsx\]"):
        read("x.xlsx", content)


def test_the_command_says_what_it_read(cli, monkeypatch):
    Path("e.txt").write_text(ENZYMES + "TfiI\tG^AWTC\nX\tGAATTC\nY\tAGGTCTCN\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b">a\r\nAAAAA\r\n")))
    result = cli("count --file e.txt --file - -n 5 --format json")
    assert result.json["counts"] == {"5": "1019"}
    assert result.err.splitlines() == [
        "e.txt: read 6 words in column 2 ('cut'); 3 redundant",
        "standard input: read 1 word in FASTA records; 0 redundant",
    ]


def test_sizes(read):
    assert read("x.txt", "01" * 5000 + "\n" + "10" * 5001).count(10_000) == 2**10_000 - 1
    with pytest.raises(gj.LimitError, match=r"genome.fa, line 2: .* 600,000 letters"):
        read("genome.fa", ">chr1\n" + ("ACGTTG" * 10 + "\n") * 10_000)
    for limits in (gj.Limits(words=10), gj.Limits(letters=100)):
        with pytest.raises(gj.LimitError, match=r"x\.txt"):
            read("x.txt", "0110\n" * 1000, limits=limits)


@pytest.mark.parametrize("limit", ["words", "letters", "word_length"])
def test_a_refusal_keeps_braces_in_the_name_of_a_file(read, limit):
    with pytest.raises(gj.LimitError, match=r"^x\{\}\.txt"):
        read("x{}.txt", "0110\n" * 9, limits=gj.Limits(**{limit: 3}))


@pytest.mark.parametrize("seed", range(8))
def test_any_bytes_give_a_result_or_an_error(read, seed):
    rng, accepted = random.Random(seed), 0
    samples = [(name, text.encode()) for name, text in SITE_FILES + BINARY_FILES]
    samples.append(("x.xlsx", workbook([["word"], ["11"]])))
    for _ in range(400):
        name, data = rng.choice(samples)
        for _ in range(rng.randint(0, 4)):
            at = rng.randrange(len(data) + 1)
            noise = rng.choice([rng.randbytes(2), bytes([rng.choice(b"\n\t,;\"#>[]{}:' ")]), b""])
            data = data[:at] + noise + data[at + rng.choice([0, 1, 9]) :]
        options = {
            "alphabet": rng.choice([None, "dna", 2, (0, 1)]),
            "column": rng.choice([None, None, 2, "site", "all"]),
        }
        try:
            with warnings.catch_warnings(action="ignore"):
                accepted += read(name, data, **options).count(0)
        except gj.GJClusterError as error:
            assert name in str(error)
    assert accepted > 10
