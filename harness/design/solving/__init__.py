"""The formulas as the calculator applies them: sizes, removal, standards and cautions."""
