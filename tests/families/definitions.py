"""Each term as a plain predicate on a whole word, and random constraints made of them."""

import random
import re
from itertools import accumulate

import gjcluster as gj


def reverse_complement(word):
    return word[::-1].translate(str.maketrans("ACGT", "TGCA"))


def windows(word, length, stride=1):
    return [word[at : at + length] for at in range(0, len(word) - length + 1, stride)]


def has_period(word, period):
    return word[period:] == word[: max(len(word) - period, 0)]


def within_band(steps, width):
    sums = list(accumulate(steps, initial=0))
    return max(sums) - min(sums) <= width


def waveform(word, zero):
    return [(-1) ** sum(letter != zero for letter in word[: at + 1]) for at in range(len(word))]


def random_pattern(rng, alphabet, depth=3):
    def part():
        return random_pattern(rng, alphabet, depth - 1)

    match rng.randrange(8 if depth else 3):
        case 0 | 1:
            return rng.choice(alphabet)
        case 2:
            return rng.choice([".", f"[^{rng.choice(alphabet)}]", f"[{alphabet[0]}{alphabet[-1]}]"])
        case 3:
            return f"({part()}|{rng.choice([part(), ''])})"
        case 4 | 5:
            count = rng.choice(
                ["*", "+", "?", "*?", "{2}", "{0,3}", "{1,3}", "{2,4}", "{2,}", "{0}"]
            )
            return f"(?:{part()}){count}"
    return part() + part()


def random_regex(rng, alphabet):
    branches = [
        rng.choice(["", "", "", "^"])
        + random_pattern(rng, alphabet, 1)
        + rng.choice(alphabet)
        + random_pattern(rng, alphabet)
        + rng.choice(alphabet)
        for _ in range(rng.choice([1, 1, 2]))
    ]
    pattern = "|".join(branches)
    return f"re:{pattern}", lambda word: not re.search(pattern, word)


def random_quota(rng, alphabet, name):
    length = rng.randint(1, 5)
    least, most = rng.randint(0, length // 2), rng.randint(length // 2, length)
    term, counted = f"{name}:{length},{least},{most}", "GC" if name == "gc" else alphabet[1:]
    if name != "gc" and rng.random() < 0.7:
        counted = "".join(rng.sample(alphabet, rng.randint(1, len(alphabet))))
        term += f",{counted}"
    stride = length if name == "block" else 1
    return term, lambda word: all(
        least <= sum(map(part.count, counted)) <= most for part in windows(word, length, stride)
    )


def random_term(rng, alphabet, name):
    """The text of a term, and whether a word obeys it."""
    a, b, zero = rng.randint(1, 3), rng.randint(0, 3), alphabet[0]
    site = "".join(rng.choices(alphabet, k=a + 2))

    def never(length, is_bad):
        return lambda word: not any(map(is_bad, windows(word, length)))

    def has_hairpin(word):
        parts = (part for loop in range(b, b + 2) for part in windows(word, 2 * stem + loop))
        return any(part[:stem] == reverse_complement(part[-stem:]) for part in parts)

    match name:
        case "re":
            return random_regex(rng, alphabet)
        case "window" | "block" | "gc":
            return random_quota(rng, alphabet, name)
        case "word":
            return site, lambda word: site not in word
        case "motif":
            return "ANY", lambda word: not re.search("A.[CT]", word)
        case "enzyme":
            return "enzyme:MnlI", lambda word: "CCTC" not in word and "GAGG" not in word
        case "charge":
            values = {2: [1, -1], 3: [-1, 0, 1], 4: [-1, 1, 1, -1]}[len(alphabet)]  # 4 is DNA
            return f"charge:{a + b}", lambda word: within_band(
                [values[alphabet.index(letter)] for letter in word], a + b
            )
        case "sum":
            middle = (a + 1) * (len(alphabet) - 1) // 2
            least, most = rng.randint(0, middle), middle + b
            return f"sum:{a + 1},{least},{most}", never(
                a + 1, lambda part: not least <= sum(map(alphabet.index, part)) <= most
            )
        case "nrzi":
            return f"nrzi:{a + b}", lambda word: within_band(waveform(word, zero), a + b)
        case "rll":
            most = rng.choice([a + b, "inf"])
            bad = f"[^{zero}]{zero}{{0,{a - 1}}}[^{zero}]"
            bad += "" if most == "inf" else f"|{zero}{{{most + 1}}}"
            return f"rll:{a},{most}", lambda word: not re.search(bad, word)
        case "near":
            return f"near:{site},{b // 2}", never(
                len(site), lambda part: sum(map(str.__ne__, part, site)) <= b // 2
            )
        case "hairpin":
            stem, b = min(a, 2), b // 2
            return f"hairpin:{stem},{b},{b + 1}", lambda word: not has_hairpin(word)
        case "run":
            return f"run:{a}", never(a + 1, lambda part: has_period(part, 1))
        case "lb":
            return f"lb:{a + 3},1", never(a + 3, lambda part: abs(2 * part.count("1") - a - 3) > 2)
        case "pa":
            return f"pa:{a + 2}", never(a + 2, lambda part: part == part[::-1])
        case "rcpa":
            return "rcpa:4", never(4, lambda part: part == reverse_complement(part))
        case "lpa":
            return f"lpa:5,{a + 1}", never(
                5, lambda part: any(has_period(part, p) for p in range(1, a + 1))
            )
        case "power":
            return (
                f"power:2+,{a}",
                lambda word: (
                    not any(
                        has_period(part, p)
                        for p in range(1, a + 1)
                        for part in windows(word, 2 * p + 1)
                    )
                ),
            )


def random_graph(rng, alphabet):
    """Not deterministic, not connected, and with dead ends."""
    size = rng.randint(1, 4)
    edges = [
        (rng.randrange(size), rng.randrange(size), rng.choice(alphabet))
        for _ in range(rng.randint(1, 2 * size * len(alphabet)))
    ]
    start = rng.choice([None, None, edges[0][0]])

    def labels_a_path(word):
        ends = set(range(size)) if start is None else {start}
        for letter in word:
            ends = {to for at, to, label in edges if at in ends and label == letter}
        return bool(ends)

    return gj.from_graph(edges, alphabet=alphabet, start=start), labels_a_path


ANY_ALPHABET = [
    "re",
    "graph",
    "window",
    "block",
    "word",
    "rll",
    "near",
    "run",
    "pa",
    "lpa",
    "power",
]
KINDS = [(name, "abc") for name in ANY_ALPHABET]
KINDS += [(name, "01") for name in [*ANY_ALPHABET, "charge", "nrzi", "lb"]]
KINDS += [
    (name, "ACGT") for name in [*ANY_ALPHABET, "charge", "gc", "rcpa", "hairpin", "motif", "enzyme"]
]
KINDS += [("charge", "abc"), ("sum", "01"), ("sum", "abc"), ("sum", "ACGT")]


def random_member(rng, alphabet, name):
    if name == "graph":
        return random_graph(rng, alphabet)
    term, obeys = random_term(rng, alphabet, name)
    return gj.parse([term], alphabet=alphabet), obeys


def random_constraint(seed):
    """The seeds go through every kind of term, first alone and then joined with another."""
    rng, (name, alphabet) = random.Random(seed), KINDS[seed % len(KINDS)]
    first, obeys = random_member(rng, alphabet, name)
    if seed < len(KINDS):
        return first, obeys
    others = [other for other, letters in KINDS if letters == alphabet]
    second, obeys_too = random_member(rng, alphabet, rng.choice(others))
    return first & second, lambda word: obeys(word) and obeys_too(word)


def free_words(alphabet, obeys, most=3000):
    """The free words of each length, in order, for as long as they are few."""
    levels = [[""]]
    while len(levels) < 13 and len(levels[-1]) * len(alphabet) <= most:
        levels.append([word + a for word in levels[-1] for a in alphabet if obeys(word + a)])
    return levels
