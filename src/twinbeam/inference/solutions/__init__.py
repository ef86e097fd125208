"""The solutions of a pulsar, read back from its folder. `base.py` is what they all offer."""
