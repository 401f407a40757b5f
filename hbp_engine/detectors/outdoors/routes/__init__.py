"""Usual routes, and noticing a walk that has left them."""
