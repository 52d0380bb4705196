"""Checking certificates with the stand-alone checker, and their terms with the package."""

import json
from collections.abc import Mapping
from typing import Any

from gjcluster.arguments import checked_integer
from gjcluster.certificates import checker
from gjcluster.certificates.writing import MOST_FAMILIES
from gjcluster.errors import CertificateError, InputError, LimitError
from gjcluster.files import PathLike, read_bytes
from gjcluster.limits import Job
from gjcluster.planning.workspace import Workspace
from gjcluster.words.alphabet import to_alphabet
from gjcluster.words.forbidden import to_forbidden
from gjcluster.words.terms import parse_terms


def _check_terms(fields: dict[str, Any]) -> None:
    if sum(":" in term for term in fields["terms"]) > MOST_FAMILIES:
        raise LimitError(f"step 'terms' takes at most {MOST_FAMILIES} families; remove that field")
    try:
        # As a list, the letters cannot be taken for the name "dna".
        terms = parse_terms(fields["terms"], to_alphabet(list(fields["alphabet"])))
        forbidden = to_forbidden(terms, Job())
        words = Workspace(len(forbidden.alphabet), forbidden.rules()).words(Job())
        given = map(forbidden.alphabet.decode, words)
    except InputError as error:
        raise CertificateError(f"step 'terms' failed: {error}") from None
    if set(map(tuple, given)) != set(map(tuple, fields["forbidden"])):
        raise CertificateError("step 'terms' failed: they do not give the forbidden words")


def verify(
    certificate: PathLike | bytes | Mapping[str, Any], *, effort: int = checker.EFFORT
) -> str:
    """Return the statement that a certificate proves, or raise `CertificateError`.

    `certificate` is a file's path, the JSON text, or its parsed form. One whose check is
    estimated at more than `effort` seconds raises `LimitError`.
    """
    if isinstance(certificate, Mapping):
        try:
            certificate = json.dumps(dict(certificate))
        except (TypeError, ValueError, RecursionError) as error:
            raise CertificateError(f"step 'format' failed: not JSON data ({error})") from None
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        certificate = certificate.encode(errors="replace")
    if not isinstance(certificate, bytes):
        certificate = read_bytes(certificate, checker.MOST_BYTES)
    try:
        statement, fields = checker.check(certificate, checked_integer(effort, "effort", 1))
    except checker.Rejected as error:
        raise CertificateError(str(error)) from None
    except checker.TooLarge as error:
        raise LimitError(str(error)) from None
    if "terms" not in fields:
        return statement
    _check_terms(fields)
    shown = json.dumps(fields["terms"][:12]) + (
        " and the rest" if len(fields["terms"]) > 12 else ""
    )
    return f"{statement} The terms {shown} give exactly those words."
