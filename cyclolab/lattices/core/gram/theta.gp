\\ The power series in x with these terms, known up to the power last.
sparse_series(exponents, counts, last) =
{
  my(coefficients = vector(last + 1));
  for(k = 1, #exponents, coefficients[exponents[k] + 1] = counts[k]);
  Ser(coefficients);
}
