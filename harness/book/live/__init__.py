"""Let the site's pages rerun a program on a reader's inputs, in the browser or on a server."""
