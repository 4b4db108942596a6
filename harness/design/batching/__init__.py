"""``batch``: one design for each row of a spreadsheet."""
