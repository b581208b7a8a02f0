\\ The coordinates of an element of a finite field of this degree, on the powers of its generator.
coordinates(element, degree) =
{
  Colrev(element.pol, degree);
}
