"""Changes in walking over weeks, and in how the days are spent."""
