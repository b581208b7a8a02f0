"""What the writers of certificates share. Each writer stands beside its subject."""
