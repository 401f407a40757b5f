"""The numbers that describe a day, for the routine to judge."""
