"""Checking a certificate."""

import json
from collections.abc import Mapping

from gjcluster.base.arguments import checked_flag, checked_integer
from gjcluster.base.errors import CertificateError
from gjcluster.base.files import PathLike, read_bytes
from gjcluster.base.limits import Job
from gjcluster.certificates.checker.budget import EFFORT, most_bytes
from gjcluster.certificates.verifying import checked


def verify(
    certificate: PathLike | bytes | Mapping[str, object],
    *,
    effort: int = EFFORT,
    progress: bool = False,
) -> str:
    """Return the statement that a certificate proves, or raise `CertificateError`.

    `certificate` is a file's path, the JSON text, or its parsed form. One whose check is
    estimated at more than `effort` seconds raises `LimitError`.
    """
    effort, job = (
        checked_integer(effort, "effort", 1),
        Job(progress=checked_flag(progress, "progress")),
    )
    if isinstance(certificate, Mapping):
        try:
            certificate = json.dumps(dict(certificate))
        except (TypeError, ValueError, RecursionError) as error:
            raise CertificateError(f"step 'format' failed: not JSON data ({error})") from None
    if isinstance(certificate, str) and certificate.lstrip().startswith(("{", "(*")):
        certificate = certificate.encode(errors="surrogatepass")
    if not isinstance(certificate, bytes):
        certificate = read_bytes(certificate, most_bytes(effort))
    return checked(certificate, effort, is_abridged=False, job=job)
