"""Self-contained HTML pages to print: no script, and nothing fetched."""
