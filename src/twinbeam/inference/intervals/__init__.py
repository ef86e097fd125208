"""Profile-likelihood intervals of a free fit."""
