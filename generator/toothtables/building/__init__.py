"""Building an edition: search, publish into a staging folder, then swap it in."""
