"""Parametric studies: many variants of a bridge, on one pool of workers and one run store."""
