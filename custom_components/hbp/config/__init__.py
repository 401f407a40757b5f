"""What the family chose: the options, proposals, access, and the resolved configuration."""
