"""Development tools: the release zip, a real Home Assistant, and the demo."""
