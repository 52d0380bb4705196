"""Each kind of advice, followed as it is worded in each interface, leads to an answer."""

import csv
import io
import pickle
import re
import typing
from pathlib import Path

import pytest

import gjcluster as gj
from gjcluster.base.advice import Ask, Topic
from gjcluster.base.python_wording import InPython
from gjcluster.cli.wording import OnCommandLine

RAISE = r"give (--limit [^(]*)\(about"
FILES = {
    "two.csv": "TATA,TATAAA\nCAAT,GGCC\n",
    "named.txt": "ABC GAATTC\nABD GGATCC\n",
    "strands.csv": "site,strand\nGGTCTC,both\n",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("line", "advice", "follow"),
    [
        ("capacity lb:200,3", "ask for (--bracket)", "capacity lb:200,3 --limit work=1e9 {}"),
        ("solve lb:200,3", "gjcluster (capacity --bracket)", "{} lb:200,3 --limit work=1e9"),
        ("count lb:200,3 -n 300", "ask for (--bits --bracket)",
         "count lb:200,3 -n 300 --limit work=1e9 {}"),
        ("count gc:150,60,90 run:3 -n 150", r"give (--letters \S+) in place of gc:150",
         "count run:3 --alphabet dna -n 150 {}"),
        ("capacity gc:12,5,7 run:3 --limit states=900", RAISE, "capacity gc:12,5,7 run:3 {}"),
        ("capacity re:0.{9}1 --limit states=90", RAISE, "capacity re:0.{{9}}1 {}"),
        ("gf lb:10,1 --limit degree=9", RAISE, "gf lb:10,1 {}"),
        ("count 11 -n 9999 --limit work=9", RAISE, "count 11 -n 9999 {}"),
        ("count 11 -n 999999999999", "use (--mod) M", "count 11 -n 999999999999 {} 7"),
        ("gf lb:12,1 --method spectral", "use (--method auto)", "gf lb:12,1 {}"),
        ("algebra pa:8 --closed-form --limit work=99", "ask for (--leading-term)",
         "algebra pa:8 {}"),
        ("equations pa:8 --limit words=20", "gjcluster (gf) solves", "{} pa:8"),
        ("nonoverlap construct -q 2 -n 40 --format json", "with (--no-list)",
         "nonoverlap construct -q 2 -n 40 --format json {}"),
        ("list window:60,20,40 -q 3 -n 64", "the stricter (.*) in place", "sample {} -n 64"),
        ("capacity re:10*1 --certificate c --certificate-version 1",
         "give (--certificate-version 2)", "capacity re:10*1 --certificate c {}"),
        ("count 012 -n 3", "give (-q 3)", "count 012 -n 3 {}"),
        ("count HTH -n 3", "give (--alphabet HT)", "count HTH -n 3 {}"),
        ("count run:1..3 -n 3", "belong to gjcluster (table)", "{} run:1..3"),
        ("capacity --file two.csv", "or (--column all)", "capacity --file two.csv {}"),
        ("capacity --file named.txt", "give (--column 2)", "capacity --file named.txt {}"),
        ("capacity --file strands.csv", "give (--both-strands)", "capacity --file strands.csv {}"),
        ("probability TT", "give (--alphabet HT)", "probability TT {}"),
    ],
)  # fmt: skip
def test_on_the_command_line(cli, line, advice, follow):
    result = cli(follow.format(re.search(advice, cli(line).err)[1]))
    assert result.status == 0 and "warning" not in result.err


QUICK = "with_limits(gj.Limits(work=10**9))"


@pytest.mark.filterwarnings("error::gjcluster.GJClusterWarning")
@pytest.mark.parametrize(
    ("call", "advice", "follow"),
    [
        ("gj.parse('lb:200,3').capacity()", r"ask for (\w+\(\))",
         f"gj.parse('lb:200,3').{QUICK}.{{}}"),
        ("gj.parse('lb:200,3').bits(300)", r"ask for (\w+)\(\)",
         f"gj.parse('lb:200,3').{QUICK}.{{}}(300)"),
        ("gj.parse('gc:150,60,90').count(150)", "give (letters=.*) in place",
         "gj.parse('', alphabet='dna').count(150, {})"),
        ("gj.parse('gc:12,5,7 run:3', limits=gj.Limits(states=900)).capacity()",
         r"give (gj.Limits\(.*?\)) to with_limits",
         "gj.parse('gc:12,5,7 run:3').with_limits({}).capacity()"),
        ("gj.rll(0, 1).count(10**12)", "use (mod=)M", "gj.rll(0, 1).count(10**12, {}7)"),
        ("gj.parse('lb:12,1').generating_function('spectral')", r"use (method='\w+')",
         "gj.parse('lb:12,1').generating_function({})"),
        ("gj.parse('pa:8', limits=gj.Limits(work=99)).generating_function().closed_form()",
         r"ask for (\w+\(\))", "gj.parse('pa:8').{}"),
        ("gj.construct_non_overlapping(2, 40).words()", r"with (\.\w+)",
         "gj.construct_non_overlapping(2, 40){}"),
        ("gj.parse('lb:14,2').automaton().to_dot()", r"use (\.\w+)",
         "gj.parse('lb:14,2').automaton(){}"),
        ("gj.window(60, 20, 40, alphabet=3).code(64).size", "the stricter (.*) in place",
         "{}.code(64).size"),
        ("gj.regex('10*1').certificate(version=1)", "give (version=2)",
         "gj.regex('10*1').certificate({})"),
        ("gj.Constraint(['012'])", "give (alphabet=3)", "gj.Constraint(['012'], {})"),
        ("gj.Constraint(['rll:1,3'])", r"a term of (\S+)\(\)", "{}('rll:1,3')"),
        ("gj.max_run('1..3')", r"belong to (\S+)\(\)", "list({}('run:1..3'))"),
        ("gj.read('two.csv')", "or (column='all')", "gj.read('two.csv', {})"),
        ("gj.read('named.txt')", "give (column=2)", "gj.read('named.txt', {})"),
        ("gj.read('strands.csv')", r"give (both_strands=\w+)", "gj.read('strands.csv', {})"),
    ],
)  # fmt: skip
def test_in_python(call, advice, follow):
    with pytest.raises((gj.GJClusterError, gj.GJClusterWarning)) as caught:
        eval(call)
    assert "--" not in str(caught.value)
    assert eval(follow.format(re.search(advice, str(caught.value))[1]))


@pytest.mark.parametrize(
    ("line", "advice", "follow"),
    [
        ("lb:200,3", r"ask for the column (\w+)", "lb:200,3 --limit work=1e9 --columns {}"),
        ("gc:12,5,7 run:3 --limit states=900 --jobs 2", RAISE, "gc:12,5,7 run:3 {}"),
        ("gc:150,60,90 --columns count:150", r"give (--letters \S+)",
         "run:3 --alphabet dna --columns count:150 {}"),
        ("re:10*1 --certificates c --certificate-version 1", "give (--certificate-version 2)",
         "re:10*1 --certificates c {}"),
    ],
)  # fmt: skip
def test_in_a_table(cli, line, advice, follow):
    [row] = csv.DictReader(io.StringIO(cli(f"table {line} --format csv").out))
    assert cli("table " + follow.format(re.search(advice, row["error"])[1])).status == 0


@pytest.mark.parametrize(
    ("call", "advice", "follow"),
    [
        ("'lb:200,3'", r"the column (\w+)",
         "'lb:200,3', columns='{}', limits=gj.Limits(work=10**9)"),
        ("'lb:12,1', limits=gj.Limits(states=90)", r"give (limits=\S+\))", "'lb:12,1', {}"),
        ("'re:10*1', certificates='c', certificate_version=1", "give (.*=2)",
         "'re:10*1', certificates='c', {}"),
    ],
)  # fmt: skip
def test_in_a_table_in_python(call, advice, follow):
    [row] = eval(f"gj.table({call})")
    [again] = eval(f"gj.table({follow.format(re.search(advice, row['error'])[1])})")
    assert "--" not in row["error"] and again["error"] is None


def test_the_effort_that_is_named_is_enough(cli):
    Path("c.json").write_text(gj.regex("10*1").certificate().replace('"1"', '"70"', 1))
    assert (
        cli("verify c.json " + re.search(r"--effort \d+", cli("verify c.json").err)[0]).status == 0
    )
    with pytest.raises(gj.LimitError, match="effort=70"):
        gj.verify("c.json")
    assert gj.verify("c.json", effort=70).startswith("Proved")


@pytest.mark.parametrize(
    ("line", "absent"),
    [
        ("table 11 --columns count:999999999999", "mod"),
        ("count 11 -n 999999999999 --bits --cyclic", "--mod"),
        ("count 11 -n 999999999999 --necklaces", "--mod"),
    ],
)
def test_a_way_that_cannot_be_taken_is_not_offered(cli, line, absent):
    refusal = cli(line).err
    assert "past the limit" in refusal and absent not in refusal


def test_higher_limits_keep_those_that_were_changed():
    with pytest.raises(gj.LimitError, match=r"Limits\(degree=\d+, digits=99\)"):
        gj.parse("lb:10,1", limits=gj.Limits(degree=9, digits=99)).generating_function()


@pytest.mark.parametrize("topic", typing.get_args(Topic))
def test_each_interface_has_words_for_each_question(topic):
    assert OnCommandLine().spell(Ask(topic)) and "--" not in InPython().spell(Ask(topic))


def test_an_error_keeps_its_advice_in_a_pickle():
    with pytest.raises(gj.LimitError) as caught:
        gj.parse("lb:200,3").capacity()
    again = pickle.loads(pickle.dumps(caught.value))
    assert (str(again), again.limit) == (str(caught.value), "states")
    assert "--bracket" in again.message.text(OnCommandLine("capacity"))
