"""Check a certificate, and that it is about a given code, lattice or algebra."""
