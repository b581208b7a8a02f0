\\ The position of a value in a vector that holds it, counted from 0.
position(values, target) =
{
  select(value -> value == target, values, 1)[1] - 1;
}
