\\ Whether a rational number is an n-th power.
is_power(number, n) =
{
  ispower(number, n);
}
