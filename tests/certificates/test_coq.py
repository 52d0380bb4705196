"""Proofs for Coq. Compiling the library takes seconds, so it is done once for many theorems."""

import itertools
import random
import re
import shutil
import subprocess
from importlib import resources

import pytest

import gjcluster as gj
from gjcluster.certificates.coq import writing
from tests.families.definitions import KINDS, free_words, random_member, reverse_complement

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
COVERED = [kind for kind in KINDS if kind[0] not in ("graph", "block")]


def coqc(folder, text, name="proof.v"):
    (folder / name).write_text(text)
    command = ["coqc", "-noglob", name]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=200)


def between(text, start, end):
    at = text.index(start)
    return text[at : text.index(end, at)]


def statement(text):
    return between(text, "Theorem capacity :", "Proof.")


def own_part(text):
    """What differs between two proofs, but for the choice of files."""
    start = re.search(r"Definition [ACGT] := 0|\(\* The letters: ", text)[0]
    alphabet = f"Module Own. Import ListNotations.\n{between(text, start, 'End Definitions')}"
    rest = between(text, "Module Witness.", "Print Assumptions")
    return f"{alphabet}End Own. Import Own.\n{rest}"


@pytest.fixture(scope="module")
def accepts(tmp_path_factory):
    """Compiles every file of the library, and then checks the own parts of proofs against it."""
    folder, text = tmp_path_factory.mktemp("coq"), gj.Constraint(["11"]).coq_proof()
    definitions, lemmas = zip(*writing._FILES.values(), strict=True)
    whole = [
        text[: text.index("(* The letters are the numbers")],
        writing._joined("definitions", ["capacity", *definitions]),
        between(text, "End Definitions.", "Module Library."),
        "Module Library.",
        writing._joined("library", [writing._MACHINES, *lemmas, writing._CHECKER]),
        "End Library.",
    ]
    run = coqc(folder, "\n".join(whole), "shared.v")
    assert run.returncode == 0, run.stderr

    def check(parts):
        head = "From Coq Require Import List Bool Arith QArith Reals. Require Import shared.\n"
        head += "Open Scope nat_scope.\n"
        modules = (f"Module Case{n}.\n{part}\nEnd Case{n}.\n" for n, part in enumerate(parts))
        return coqc(folder, head + "".join(modules))

    return check


def covered_member(rng, alphabet, name):
    while True:
        constraint, obeys = random_member(rng, alphabet, name)
        if not re.search(r"[:|]\^", repr(constraint)):
            return constraint, obeys


def random_case(seed):
    """The seeds go through every kind of term, first alone and then joined with another."""
    rng, (name, alphabet) = random.Random(seed), COVERED[seed % len(COVERED)]
    for _ in range(50):
        names = [name]
        if seed >= len(COVERED):
            names.append(rng.choice([other for other, letters in COVERED if letters == alphabet]))
        members, tests = zip(*(covered_member(rng, alphabet, each) for each in names), strict=True)
        constraint = members[0] & members[-1]
        if constraint.capacity(1).longest_word is None:
            base = rng.choice([None, 2, 3, 10])
            text = constraint.coq_proof(digits=rng.choice([1, 6, 25]), base=base)
            return text, alphabet, lambda word, tests=tests: all(test(word) for test in tests)
    raise AssertionError(f"every {name} over {alphabet} has a finite language")


def with_counts(text, counts):
    """Add the claim that N(n), computed from the definitions, has these values."""
    letters, terms = re.search(r"capacity_in (\d+)\s+(\[.*\])", statement(text), re.S).groups()
    listed = f"[{'; '.join(map(str, counts))}]"
    values = f"map (N {letters} {terms}) (seq 0 {len(counts)}) = {listed}"
    # Eager evaluation would try every way to cut a word for a pattern.
    tactic = "lazy" if re.search(r"\bre\b", terms) else "vm_compute"
    return f"{own_part(text)}\nGoal {values}. Proof. {tactic}. reflexivity. Qed."


@needs_coq
def test_random_constraints_are_proved_and_their_definitions_count_right(accepts):
    parts = []
    for seed in range(2 * len(COVERED)):
        text, alphabet, obeys = random_case(seed)
        levels = free_words(alphabet, obeys, 300)
        counts = [len(level) for n, level in enumerate(levels) if len(alphabet) ** n <= 300]
        parts.append(with_counts(text, counts))
    run = accepts(parts)
    assert run.returncode == 0, run.stderr


@needs_coq
def test_both_strands_and_the_order_of_letters(accepts):
    def counts(alphabet, pattern, strands):
        return [
            sum(
                not any(re.search(pattern, strand) for strand in strands("".join(word)))
                for word in itertools.product(alphabet, repeat=n)
            )
            for n in range(5)
        ]

    def both(word):
        return word, reverse_complement(word)

    cases = [
        (["AAC", "re:GA.{1,2}T"], "ACGT", "AAC|GA.{1,2}T", both),
        (["near:ACGG,1"], "TGCA", ".CGG|A.GG|AC.G|ACG.", both),
        (["window:3,0,1,A", "RRY"], "ACGT", "AA.|A.A|.AA|[AG][AG][CT]", both),
        (["rll:1,2", "10101"], "10", "00|111|10101", lambda word: [word]),
        (["power:3/2,1"], "abc", "aa|bb|cc", lambda word: [word]),
    ]
    parts = [
        with_counts(
            gj.parse(terms, alphabet=alphabet, both_strands=strands is both).coq_proof(digits=8),
            counts(alphabet, pattern, strands),
        )
        for terms, alphabet, pattern, strands in cases
    ]
    run = accepts(parts)
    assert run.returncode == 0, run.stderr


@needs_coq
def test_letters_with_values(accepts):
    cases = [("charge:4", "abcd"), ("charge:3", "abcde"), ("sum:2,3,1e12", "abcd")]
    cases += [("sum:3,0,1", "10"), ("sum:30,0,2", "01"), ("sum:20,0,38", "abc")]
    constraints = [gj.parse(term, alphabet=alphabet) for term, alphabet in cases]
    run = accepts(with_counts(each.coq_proof(digits=6), each.counts(4)) for each in constraints)
    assert run.returncode == 0, run.stderr


@needs_coq
def test_reducible_periodic_and_rational_cases(accepts):
    cases = [
        (gj.Constraint(["ac", "ad", "bc", "bd"], "abcd"), None, "0.5"),  # two equal components
        (gj.Constraint(["10"]), None, "0"),
        (gj.Constraint(["00", "11"]), None, "0"),
        (gj.parse("charge:2"), None, "0.5"),
        (gj.parse("charge:2"), 8, "0.1666"),
        (gj.parse("charge:5"), None, "0.8495"),
        (gj.Constraint([], "abc"), 3, "1"),
        (gj.Constraint(["ba", "ca", "cc"], "abc"), 2, "0.6942"),
        (gj.Constraint(["aa", "bb", "cc", "dd", "ee"], "abcde"), 2, "2"),
        (gj.Constraint([], "a"), 2, "0"),
    ]
    texts = [constraint.coq_proof(digits=9, base=base) for constraint, base, _ in cases]
    for text, (_, _, value) in zip(texts, cases, strict=True):
        assert statement(text).split()[-2].startswith(value)
    run = accepts(map(own_part, texts))
    assert run.returncode == 0, run.stderr


@needs_coq
def test_false_theorems_are_refused(accepts):
    text = own_part(gj.parse("rll:2,7 1001001").coq_proof(digits=6))
    *_, lower, upper = statement(text).rstrip(".\n").split()
    moves = re.search(r"move_0 := \[\|\n(\w+)", text)[1]
    entry = re.search(r"above_0 := \[\|\n(\w+)", text)[1]
    dropped = re.sub(r"; listed\s+\[\[.*?\]\]", "", text)
    forged = {
        "a raised lower end": text.replace(f"  {lower}\n", f"  {upper}\n"),
        "a lowered upper end": text.replace(f"  {upper}.\n", f"  {lower}.\n"),
        "another base": text.replace(f"  2\n  {lower}", f"  3\n  {lower}"),
        "more letters": text.replace("capacity_in 2", "capacity_in 3"),
        "a parameter": text.replace("rll 2 7", "rll 2 8"),
        "a word": text.replace("[1;0;0;1;0;0;1]", "[1;0;0;1;0;0;0;1]"),
        "a dropped term": dropped.replace("(Library.also Library.for_listed ", "("),
        "a move": text.replace(moves, hex(int(moves, 16) >> 8), 1),
        "an entry": text.replace(entry, hex(int(entry, 16) // 2), 1),
    }
    assert accepts([text]).returncode == 0
    for what, part in forged.items():
        run = accepts([part])
        # The file is well formed, and it is the checker that answers false.
        assert re.search(r'"true = true"\s+while it is expected', run.stderr), (what, run.stderr)


@needs_coq
def test_the_file_stands_alone_and_says_what_the_report_says(cli, tmp_path):
    report = cli("capacity rll:2,7 pa:9 --digits 30 --coq capacity.v --format json").json
    text = (tmp_path / "capacity.v").read_text()
    assert statement(text).split()[5:] == (
        f"[pa 9; rll 2 7 ones] 2 {report['lower']} {report['upper']}.".split()
    )
    run = coqc(tmp_path, text, "capacity.v")
    assert run.returncode == 0 and not run.stderr, run.stderr
    axioms = re.findall(r"^(\S+)(?: :|$)", run.stdout.removeprefix("Axioms:\n"), re.M)
    libraries = "Uint63|PrimInt63|PArray|ClassicalDedekindReals|FunctionalExt|Classical_Prop"
    assert axioms and all(re.match(libraries, name) for name in axioms), run.stdout


def test_the_library_assumes_nothing_and_the_definitions_speak_of_words():
    files = resources.files("gjcluster.certificates.coq")
    for folder in ("definitions", "library"):
        for file in (files / folder).iterdir():
            text = file.read_text()
            assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Conjecture|Unset)\b", text)
            assert max(map(len, text.splitlines())) <= 100, file.name
            assert folder == "library" or not re.search("automat|state", text)


def test_a_letter_cannot_end_a_comment():
    letters = ["*) Axiom no : False. (*", '"', "é"]
    text = gj.Constraint([letters[:2]], letters).coq_proof()
    comment = between(text, "(* The letters: ", "Definition ones")
    assert text.isascii() and comment.count("*") == 2 and '"' not in comment


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("block:4,1,3", "block:4,1,3"),
        ("re:^11", "re:^11"),
        ("11 --base e", "the base e"),
        ("11 --costs 1=2", "costs"),
        ("--graph graph.txt", "a graph"),
        ("00 11 010", "a finite language"),
        ("11 --bracket", "--bracket"),
        ("11 --certificate ./proof.v", "one file"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(cli, tmp_path, options, cause):
    (tmp_path / "graph.txt").write_text("a a 0\na b 1\nb a 0\n")
    result = cli(f"capacity {options} --coq proof.v")
    assert result.status == 2 and cause in result.err and not (tmp_path / "proof.v").exists()


@pytest.mark.parametrize("options", ["lb:24,2", "11 --digits 100000"])
def test_what_coq_could_not_finish_is_refused(cli, options):
    assert cli(f"capacity {options} --coq proof.v").status == 3


def test_no_input_is_overwritten(cli, tmp_path):
    (tmp_path / "words.v").write_text("11\n")
    assert cli("capacity --file words.v --coq words.v").status == 2
    assert (tmp_path / "words.v").read_text() == "11\n"


@pytest.mark.parametrize(("name", "better"), [("rll-2.v", "rll_2.v"), ("11.txt", "proof_11.v")])
def test_a_name_that_coqc_refuses_gets_a_warning(cli, name, better):
    result = cli(f"capacity 11 --coq {name}")
    assert result.status == 0 and better in result.err


def test_verify_does_not_run_the_file(cli):
    assert not cli("capacity 11 --coq proof.v").err
    result = cli("verify proof.v")
    assert result.status == 2 and "run coqc" in result.err and not result.out
    with pytest.raises(gj.InputError, match="run coqc"):
        gj.verify(gj.Constraint(["11"]).coq_proof())
