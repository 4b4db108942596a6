"""Parse and check the user's inputs for a filter: numbers, units and their combinations."""
