"""Apply the design formulas: size a filter, predict its BOD removal, and warn of misuse."""
