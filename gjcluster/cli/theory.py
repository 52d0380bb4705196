"""The commands algebra, probability and spectral."""

from argparse import Namespace
from collections import Counter
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from gjcluster.api.constraint import Constraint
from gjcluster.api.generating_function import factors_text
from gjcluster.api.intervals import Interval, to_digits
from gjcluster.arithmetic.decimals import fraction_text, integer_texts
from gjcluster.arithmetic.notation import polynomial_text
from gjcluster.cli.options import assignments, constraint_of
from gjcluster.cli.report import Report, interval_fields, interval_text
from gjcluster.errors import LimitError
from gjcluster.limits import Job

_PARTS = ("factors", "minimal_polynomial", "closed_form", "leading_term")
_SHOWN_COMPONENTS = 10


def algebra(options: Namespace) -> None:
    constraint, job = constraint_of(options)
    digits = to_digits(options.digits, options.epsilon)
    wanted = [part for part in _PARTS if getattr(options, part)] or _PARTS
    report, function = (
        Report(options, constraint),
        constraint.generating_function(progress=job.progress),
    )
    if "factors" in wanted:
        factors = [
            {"polynomial": integer_texts(f), "multiplicity": k} for f, k in function.factors()
        ]
        report.add("S(x)", factors_text(function), factors=factors)
    if "minimal_polynomial" in wanted:
        minimal = function.minimal_polynomial()
        text = polynomial_text(minimal, variable="y", descending=True)
        report.add("Minimal polynomial", text, minimal_polynomial=integer_texts(minimal))
    if "closed_form" in wanted:
        form = function.closed_form()
        sums = [
            {
                "polynomial": integer_texts(polynomial),
                "weights": [list(map(fraction_text, w)) for w in weights],
            }
            for polynomial, weights in form.sums
        ]
        report.add(
            "Closed form", str(form), closed_form={"holds_from": form.holds_from, "sums": sums}
        )
    if "leading_term" in wanted:
        term = constraint.leading_term(digits, progress=job.progress)
        fields = term and {
            "constants": list(map(interval_fields, term.constants)),
            "power": term.power,
            "growth_rate": interval_fields(term.growth_rate),
        }
        report.add("Leading term", str(term or "none: the language is finite"), leading_term=fields)
    report.print()


def probability(options: Namespace) -> None:
    constraint, _ = constraint_of(options)
    report, weights = Report(options, constraint), assignments(options.weights, "--weights")
    results = [("Expected wait", "expected_wait", constraint.expected_wait(weights))]
    if options.n is not None:
        chance = constraint.avoidance_probability(options.n, weights)
        results.append((f"P(none in {options.n})", "probability", chance))
    for label, field, value in results:
        text = str(value).replace("**", "^")
        if value.is_Rational and not value.is_Integer:
            rounding = Context(prec=12, Emin=MIN_EMIN, Emax=MAX_EMAX)  # a float may underflow
            text += f"  (about {rounding.divide(*map(Decimal, text.split('/')))})"
        report.add(label, text, **{field: str(value)})
    report.print()


def _add_agreement(report: Report, constraint: Constraint, radius: Interval, job: Job) -> bool:
    """Compare with the reciprocal of the smallest root of S."""
    try:
        method = constraint.generating_function(progress=job.progress).method
    except LimitError as error:
        report.add("1/x0", f"not compared: {error}", agrees=None)
        return True
    growth = constraint.capacity(radius.digits, progress=job.progress).growth_rate
    agrees = bool(growth.lower <= radius.upper and radius.lower <= growth.upper)
    verdict = "agrees" if agrees else "DISAGREES"
    report.add("1/x0", f"{growth.rounded()}  {verdict} (T/S by {method})", agrees=agrees)
    return agrees


def spectral(options: Namespace) -> int:
    constraint, job = constraint_of(options)
    digits = to_digits(options.digits, options.epsilon)
    graph = constraint.de_bruijn_graph(progress=job.progress)
    if options.format == "dot":
        print(graph.to_dot())
        return 0
    report, vertices, edges = Report(options, constraint), graph.vertex_count, graph.edge_count
    text = f"{vertices:,} vertices (the free words of length {graph.length}), {edges:,} edges"
    report.add("Graph", text, vertices=vertices, edges=edges, length=graph.length)
    shapes = [(len(part.vertices), part.period) for part in graph.components]
    lines = [
        f"{times} of size {size:,} and period {period}"
        for (size, period), times in Counter(shapes).items()
    ]
    lines[_SHOWN_COMPONENTS:] = ["..."] * bool(lines[_SHOWN_COMPONENTS:])
    lines.append(f"{vertices - sum(size for size, _ in shapes):,} vertices on no cycle")
    components = [{"size": size, "period": period} for size, period in shapes]
    report.add("Components", "\n".join(lines), components=components)
    radius = graph.spectral_radius(digits, progress=job.progress)
    report.add("Radius", interval_text(radius), **interval_fields(radius))
    agrees = _add_agreement(report, constraint, radius, job)
    report.print()
    return int(not agrees)
