"""A seeded model of a sequencer."""


def reverse_complement(word):
    return word[::-1].translate(str.maketrans("ACGT", "TGCA"))


def damaged(word, rng, substitutions=0.005, slips=0.001):
    """Half of the slips insert a letter, and half delete one."""
    rate, at = substitutions + slips, -1
    while rate and (at := at + 1 + int(rng.expovariate(rate))) < len(word):
        if rng.random() * rate < substitutions:
            new = rng.choice("ACGT".replace(word[at], ""))
        else:
            new = rng.choice(["", word[at] + rng.choice("ACGT")])
        word = word[:at] + new + word[at + 1 :]
    return word


def sequenced(words, rng, lost=0.0, depth=10, adapters=0, **damage):
    """Reads in random order, half of them reversed. `adapters` bounds the letters around each."""
    kept = rng.sample(words, len(words) - int(lost * len(words)))

    def extra():
        return "".join(rng.choices("ACGT", k=rng.randint(0, adapters))) if adapters else ""

    for _ in range(depth * len(kept)):
        read = extra() + damaged(rng.choice(kept), rng, **damage) + extra()
        yield reverse_complement(read) if rng.random() < 0.5 else read
