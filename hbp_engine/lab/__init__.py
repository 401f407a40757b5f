"""Training and studies. It needs the `lab` extra, and is not part of the Home Assistant zip."""
