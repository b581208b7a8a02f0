\\ 2cos(k*t), from the value of 2cos(t).
multiple_angle(k, double_cosine) =
{
  2 * polchebyshev(k, 1, double_cosine / 2);
}
