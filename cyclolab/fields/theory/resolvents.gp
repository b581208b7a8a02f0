\\ For each tuple (a, b, c, ...) of points, which count from 0, the value
\\ y(a) + weights[1]*x(b) + weights[2]*x(c) + ...
values_of(ys, xs, tuples, weights) =
{
  [ys[tuple[1] + 1] + sum(k = 1, #weights, weights[k] * xs[tuple[k + 1] + 1]) | tuple <- tuples];
}

\\ The bits of the product of 2 + |v|, which bounds the terms of the polynomial with these roots v.
bits_of_terms(values) =
{
  exponent(vecprod([2 + abs(value) | value <- values]));
}

\\ The monic polynomial in x with these roots.
with_roots(values) =
{
  vecprod(['x - value | value <- values]);
}

\\ For each value, whether a polynomial is smaller there than its terms by more than so many bits.
vanishes_at(polynomial, values, bits) =
{
  my(majorant = Pol(abs(Vec(polynomial))));
  [exponent(subst(polynomial, 'x, value))
      < exponent(subst(majorant, 'x, 2. + abs(value) * 1.)) - bits
    | value <- values];
}

\\ Lagrange's formula: the polynomial that is R'(v) times the target at each root v of the resolvent R.
lagrange_numerator(resolvent, values, targets) =
{
  sum(k = 1, #values, targets[k] * (resolvent \ ('x - values[k])));
}

\\ How many of the values differ in their leading 48 bits, once they are projected to a line of
\\ irrational slope. The 1/3 keeps exact numbers away from the steps of the floor.
count_distinct(values) =
{
  my(scale = 2^(48 - exponent(values)));
  #Set([floor((real(value) + Pi * imag(value)) * scale + 1/3) | value <- values]);
}
