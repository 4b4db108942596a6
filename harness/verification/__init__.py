"""Compare the figures printed in 1967 with those that we compute, cell by cell."""
