"""What the entity platforms share."""
