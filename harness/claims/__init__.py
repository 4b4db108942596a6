"""Test Baker's conclusions by calculation.

``single_stage``, ``charts``, ``two_stages`` and ``plant`` hold the claims, and ``thesis``
gathers them. ``words`` fixes what his vague words are taken to mean, and ``verdict`` has the
one rule that turns a claim's cases into a verdict.

A claim about his tables or his searches is tried on the port. The others are tried on
``pyport.formulas``, so that the faults of the 1967 programs do not count against him.
"""
