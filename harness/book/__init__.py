"""Build the teaching website, from the programs' real sources, traces and results."""
