"""What 3PC and 4FGL say of a pulsar."""
