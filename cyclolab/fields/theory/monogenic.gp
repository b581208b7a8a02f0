\\ The number of monic irreducible polynomials of a degree modulo p.
count_irreducible(p, degree) =
{
  ffnbirred(p, degree);
}

\\ The pairs [a, b] for which Z[a*w1 + b*w2] is the maximal order of a cubic field, whose integral
\\ basis is 1, w1, w2. The index is a cubic form, which is interpolated from its values at [a, 1].
pairs_of_index_one(nf) =
{
  my(points = [0, 1, 2, 3], indices = vector(4), element, square);
  for(k = 1, 4,
    element = [0, points[k], 1]~;
    square = nfalgtobasis(nf, nfeltmul(nf, element, element));
    indices[k] = matdet(Mat([[1, 0, 0]~, element, square])));
  thue(thueinit(polinterpolate(points, indices)), 1);
}
