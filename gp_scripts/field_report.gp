\\ The invariants of a number field.
\\
\\   ? read("field_report.gp");
\\   ? field_report(8*x^3 + 4*x^2 - 4*x - 1)

\\ [degree, signature, discriminant, ramification, class group], the last assuming GRH. The
\\ ramification lists [p, [[e, f], ...]] for each ramified prime.
field_invariants(f) =
{
  if (!polisirreducible(f), error("the polynomial is reducible"));
  \\ A monic polynomial for the same field, as PARI's number fields need one.
  my(K = bnfinit(polredbest(f), 1));
  my(splitting = p -> vecsort([[q.e, q.f] | q <- idealprimedec(K, p)]));
  [poldegree(f), K.sign, K.disc, [[p, splitting(p)] | p <- factor(abs(K.disc))[, 1]~], K.cyc];
}

field_report(f) =
{
  my([degree, signature, discriminant, ramification, classes] = field_invariants(f));
  print("degree        ", degree, ", with signature ", signature);
  print("discriminant  ", discriminant);
  foreach(ramification, row, print("above ", row[1], ": [e, f] = ", row[2]));
  print("class group   of order ", vecprod(classes), ", with invariants ", classes, " (assuming GRH)");
}
