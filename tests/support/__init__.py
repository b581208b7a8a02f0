"""What several test files share. pytest has ``tests/`` on its path."""
