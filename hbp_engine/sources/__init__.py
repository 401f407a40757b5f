"""Readers that turn wire and file formats into observations, one format a file."""
