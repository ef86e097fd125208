"""The report of each solution. `base.py` is what they all offer."""
