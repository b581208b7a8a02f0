\\ For each column of coefficients, that combination of the values, over a common denominator.
\\ Passing over the zeros is 3 times as fast as a product with the matrix, for a basis in degree 24.
combinations(values, coefficients, scale) =
{
  [vecsum([column[k] * values[k] | k <- [1..#values], column[k]]) / scale
    | column <- Vec(coefficients)];
}
