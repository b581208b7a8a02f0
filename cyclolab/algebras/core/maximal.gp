\\ A random column modulo p.
random_column(height, p) =
{
  vectorv(height, k, random(p));
}
