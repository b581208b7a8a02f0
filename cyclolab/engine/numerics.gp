\\ The rows of the product of two matrices in floating point of so many bits, and the most bits that
\\ an entry loses as its terms cancel. An entry that comes out as zero has lost all. A row or a
\\ column counts as a matrix.
product_and_loss(left, right, bits) =
{
  [left, right] = [Mat(left), Mat(right)];
  my(rounded = (value, wanted) -> bitprecision(value * bitprecision(1., wanted), wanted));
  my(product = rounded(left, bits) * right, lost = 0);
  my(bounds = rounded(abs(left), 64) * rounded(abs(right), 64));
  for(r = 1, #product[, 1],
    for(c = 1, #product,
      my(entry = product[r, c]);
      lost = max(lost, if(entry, exponent(bounds[r, c]) - exponent(entry), bits))));
  [Vec(product~), lost];
}
