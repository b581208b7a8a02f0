\\ The matrix of n by n blocks, which are listed one column after another.
from_blocks(blocks, n) =
{
  matconcat(matrix(n, n, r, c, blocks[r + n * (c - 1)]));
}
