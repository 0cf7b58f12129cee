"""Array types, factorisations and eigen-solvers that several packages share."""
