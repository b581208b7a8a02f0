"""Verify a certificate without PARI. It shares only the parser with the prover."""
