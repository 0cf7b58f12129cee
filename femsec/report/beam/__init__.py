"""Tables, plots and fields of a beam's results."""
