\\ The factors over Q[y]/(modulus) by Trager's method. cypari2's own method for it would warn.
by_norms(polynomial, modulus) =
{
  factornf(polynomial, modulus);
}
