"""The plain values that the stages hand to one another."""
