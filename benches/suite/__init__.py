"""The benchmark: autoc beside its peers, and against its own targets."""
