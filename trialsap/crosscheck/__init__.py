"""Results checked against others: those of an R script written from the plan, or of a second statistician."""
