"""Letters: their order and coding, DNA notation, and what each costs."""
