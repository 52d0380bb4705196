"""The paper's method: the cluster equations, and their solution by Bareiss elimination."""
