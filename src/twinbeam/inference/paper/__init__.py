"""The paper's numbers, its solution on our data, and the verdicts on its claims."""
