\\ The matrix of those columns at which the form is at most the bound.
within(gram, vectors, bound) =
{
  Mat(select(v -> qfeval(gram, v) <= bound, Vec(vectors)));
}
