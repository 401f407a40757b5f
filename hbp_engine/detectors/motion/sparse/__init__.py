"""Absent and abnormal activity, from acceleration at about a sample a second."""
