"""Baker's conclusions, each put to a calculation.

``single_stage``, ``two_stages`` and ``plant`` hold the claims, ``verdict`` the one rule
that judges them, and ``thesis`` gathers them. The volumes come from ``pyport.formulas``,
so the 1967 programs' faults do not count against him.
"""
