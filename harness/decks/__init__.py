"""Read and write decks: the text files of punched-card images that Baker's programs read."""
