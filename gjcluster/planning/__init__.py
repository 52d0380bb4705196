"""From a question to its answer: the choice of a method, and the results that are kept."""
