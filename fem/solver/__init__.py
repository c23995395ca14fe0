"""Sparse symmetric factorisation of matrices that are sums of small dense ones."""
