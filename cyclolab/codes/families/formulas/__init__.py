"""Codes that are given by the formula of their codeword."""
