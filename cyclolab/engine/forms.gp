\\ The values of a form at the columns of a matrix.
norms_of(gram, vectors) =
{
  my(images = gram * vectors);
  vector(#vectors, k, vectors[, k]~ * images[, k]);
}

\\ The matrix with the squared Gram-Schmidt lengths on its diagonal, and the mu above it.
completed_squares(gram, y_bar) =
{
  my(n = #gram, squares = matrix(n, n), row, weights);
  for(k = 1, n,
    row = gram[k, k..n];
    \\ Take away what the squares before this one contribute.
    if(k > 1,
      weights = vector(k - 1, m, squares[m, k] * squares[m, m]);
      weights = if(y_bar, subst(liftall(weights), 'y, y_bar), conj(weights));
      row -= weights * squares[1..k - 1, k..n]);
    squares[k,] = concat([vector(k - 1), [row[1]], row[2..#row] / row[1]]));
  squares;
}
