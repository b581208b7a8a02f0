"""What every lattice can be asked: its form, reduction and distances."""
