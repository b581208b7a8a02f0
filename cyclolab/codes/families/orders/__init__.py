"""The codes of orders, and the densest of them."""
