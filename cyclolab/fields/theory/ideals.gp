\\ The entries of each matrix in one vector, column after column.
entries_of(matrices) =
{
  [Vec(concat(Vec(hnf))) | hnf <- matrices];
}
