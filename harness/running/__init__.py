"""Run Baker's programs on input cards, in Fortran or Python, and warn of doubtful results."""
