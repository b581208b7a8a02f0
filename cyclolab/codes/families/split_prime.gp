\\ The root modulo p^k of a polynomial that lifts a simple root modulo p.
lifted_root(polynomial, simple_root, p, k) =
{
  Mod(truncate(padicappr(liftall(polynomial), lift(simple_root) + O(p^k))[1]), p^k);
}

\\ The determinant of a codeword over Z/p^k in a vector, or [] if p divides a pivot. Row r of
\\ conjugates has the r-th conjugate of each layer, and an entry that wraps around takes the twist.
layered_determinant(conjugates, twist) =
{
  my(n = #conjugates);
  iferr(
    [matdet(matrix(n, n, r, c, conjugates[r, (c - r) % n + 1] * if(c < r, twist, 1)))],
    failure, [], errname(failure) == "e_INV");
}
