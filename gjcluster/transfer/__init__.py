"""The automaton methods: T/S, counts and growth rates from an adjacency matrix."""
