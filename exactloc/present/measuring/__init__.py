"""What there is to say of an answer beyond its sets: nearest sites, members, stretches."""
