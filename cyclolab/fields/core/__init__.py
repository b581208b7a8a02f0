"""Fields and numbers as PARI computes with them. Nothing here knows a public class."""
