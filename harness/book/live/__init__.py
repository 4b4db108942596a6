"""Let the site's pages run new values, with Python in the browser or in the ``--serve`` server."""
