\\ The matrix with the first coefficients of each polynomial in a column, the constant one leading.
\\ Whatever is no polynomial in the letter is a constant.
coefficient_matrix(polynomials, letter, count) =
{
  my(column = f -> if(type(f) == "t_POL" && variable(f) == letter, Vecrev(f, count)[1..count], [f]));
  matconcat([Col(column(f), count) | f <- polynomials]);
}

\\ The matrix with the coefficients of each polynomial in x and y in a column, x's power slowest.
bivariate_matrix(polynomials, in_x, in_y) =
{
  matconcat([
    concat([Colrev(simplify(polcoef(f, k, 'x)), in_y) | k <- [0..in_x - 1]])
    | f <- liftall(polynomials)]);
}

\\ The matrix with the entries of each matrix in a column.
flattened(matrices) =
{
  matconcat([concat(Vec(each)) | each <- matrices]);
}

\\ For each column, the matrix of this height that has its entries.
folded(columns, height) =
{
  [matconcat(vector(#column / height, k, column[(k - 1) * height + 1..k * height]))
    | column <- Vec(columns)];
}

\\ The triangular basis with each entry above the diagonal brought into (-d/2, d/2], where d is the
\\ diagonal entry of its row.
centred(basis) =
{
  for(k = 2, #basis,
    forstep(r = k - 1, 1, -1,
      if(basis[r, k], basis[, k] -= ceil(basis[r, k] / basis[r, r] - 1/2) * basis[, r])));
  basis;
}

\\ The column modulo a triangular basis, with each entry brought into [0, d), from the last up.
remainder(column, basis) =
{
  forstep(r = #basis, 1, -1, column -= floor(column[r] / basis[r, r]) * basis[, r]);
  column;
}

\\ The columns of a matrix as row vectors, which print as Python's lists do.
column_lists(columns) =
{
  [Vec(column) | column <- Vec(columns)];
}
