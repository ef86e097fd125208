"""Tables, as data and as LaTeX."""
