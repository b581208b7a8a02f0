"""Verify a certificate without PARI. It shares only the parser with the prover.

docs/certificates.md defines the format, and shows why these steps prove each claim.
"""
