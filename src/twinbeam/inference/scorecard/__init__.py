"""The paper's claims, judged by each solution."""
