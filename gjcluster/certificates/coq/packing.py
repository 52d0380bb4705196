"""A witness as Coq text, in the form that `library/unpacking.v` reads."""

from gjcluster.base.lazy_imports import Array, np
from gjcluster.certificates.coq.witness import Bound, Witness

_PAGE, _CELLS_IN_A_LINE, _CELL_BITS, _LIMB_BITS = 1024, 5, 63, 62


def _pages(name: str, cells: list[int]) -> str:
    """Each page is a definition of its own, since Coq reads a literal by recursion."""
    pages: dict[str, str] = {}
    for start in range(0, len(cells), _PAGE):
        texts = list(map(hex, cells[start : start + _PAGE]))
        lines = (
            ";".join(texts[at : at + _CELLS_IN_A_LINE])
            for at in range(0, len(texts), _CELLS_IN_A_LINE)
        )
        pages[f"{name}_{len(pages)}"] = ";\n".join(lines)
    texts = [f"Definition {page} := [|\n{body}|0|]." for page, body in pages.items()]
    return "\n".join(
        [*texts, f"Definition {name}_pages : pages := [|{'; '.join(pages)}|{name}_0|]."]
    )


def _fields(name: str, values: Array) -> str:
    width = max(int(values.max()).bit_length(), 1)
    each = _CELL_BITS // width
    rows = np.append(values, np.zeros(-len(values) % each, int)).astype(np.int64).reshape(-1, each)
    cells = (rows << np.arange(each) * width).sum(axis=1)
    return f"{_pages(name, cells.tolist())}\nDefinition {name} := field {name}_pages {width}."


def _limbs(values: list[int]) -> tuple[list[int], int]:
    """Also return how many each value has."""
    count = max(values).bit_length() // _LIMB_BITS + 1
    mask, shifts = (1 << _LIMB_BITS) - 1, range(0, count * _LIMB_BITS, _LIMB_BITS)
    return [int(value >> shift & mask) for value in values for shift in shifts], count


def _entries(name: str, entries: Array) -> str:
    (classes, terms), (cells, count) = entries.shape, _limbs(entries.ravel().tolist())
    reading = f"entries {name}_pages {classes} {terms} {count}"
    return f"{_pages(name, cells)}\nDefinition {name} := {reading}."


def _bound(name: str, bound: Bound, entry: str) -> str:
    cells, count = _limbs([bound.scaled])
    return f"""{_pages(f"{name}_rate", cells)}
Definition {name}_bound := {{|
  period := {bound.entries.shape[1]}; bits := BigZ.BigZ.of_Z {bound.bits};
  scaled := number {name}_rate_pages {count} 0;
  entry state := {entry} (class state) |}}."""


def witness_text(witness: Witness) -> str:
    table, classes, levels, leading, path, low, high = witness
    is_shared = low.entries is high.entries
    lower = f"only {leading} levels {'above' if is_shared else 'below'}"
    parts = [
        _fields("move", np.maximum(table.ravel(), 0)),
        _fields("class", classes),
        _fields("height", levels),
        f"Definition levels := tabulated {len(levels)} (fun class => Uint63.to_Z (height class)).",
        _entries("above", high.entries),
        *([] if is_shared else [_entries("below", low.entries)]),
        _bound("low", low, lower),
        _bound("high", high, "above"),
        _fields("choice", np.array([*path, 0])),
        f"""Definition witness := {{|
  follow state a := move (state * {table.shape[1]} + hash_nat a);
  level state := levels (class state);
  path := numbers choice {len(path)};
  low := low_bound; high := high_bound |}}.""",
    ]
    return "\n".join(parts)
