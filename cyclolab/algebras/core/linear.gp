\\ The matrix of this height that has the same entries, read one column after another.
reshaped(M, height) =
{
  my(entries = concat(Vec(Mat(M))));
  matconcat([entries[k + 1..k + height] | k <- height * [0..#entries / height - 1]]);
}

\\ A matrix cut across into parts of this height.
row_blocks(M, height) =
{
  [M[k + 1..k + height, ] | k <- height * [0..#M[, 1] / height - 1]];
}

\\ The square blocks of this size on the diagonal.
diagonal_blocks(M, side) =
{
  [M[k + 1..k + side, k + 1..k + side] | k <- side * [0..#M / side - 1]];
}

\\ A matrix with the summands added to its columns at these indices.
added_to_columns(M, summands, indices) =
{
  for(k = 1, #indices, M[, indices[k]] += summands[, k]);
  M;
}
