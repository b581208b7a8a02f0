\\ Derive an orthonormal ideal-lattice basis in a totally real field, and check it.
\\
\\   ? read("cubic_lattice.gp");
\\   ? f = x^4 - x^3 - 3*x^2 + x + 1;
\\   ? [alpha, basis] = cubic_lattice(f);
\\   ? gram_matrix(alpha, basis) == matid(4)
\\   %4 = 1
\\
\\ f is monic and integral. The result is 0 if there is no such lattice, assuming GRH. All 2^n sign
\\ patterns of the units are tried, so this is for degrees up to about 14.

gram_matrix(alpha, basis) = matrix(#basis, #basis, k, l, trace(alpha * basis[k] * basis[l]));

\\ A unimodular lattice is cubic when it has n pairs of vectors of norm 1.
orthonormal_basis(alpha, basis) =
{
  my(reduced = basis * qflllgram(gram_matrix(alpha, basis)));
  my(vectors = qfminim(gram_matrix(alpha, reduced), 1)[3]);
  if (#vectors == #basis, reduced * vectors, 0);
}

\\ (I, alpha) is unimodular when alpha * I^2 * different is the whole ring.
cubic_lattice(f) =
{
  my(K = bnfinit(f, 1), units = concat([Mod(-1, f)], K.fu));
  if (K.r2, error("the field is not totally real"));
  forvec(class = [[0, order - 1] | order <- K.cyc],
    my(ideal = idealhnf(K, if (#class, idealfactorback(K, K.gen, class), 1)));
    my([obstacle, generator] = bnfisprincipal(K, idealmul(K, idealpow(K, ideal, 2), K.diff), 3));
    if (obstacle, next);
    forvec(signs = vector(#units, k, [0, 1]),
      my(alpha = factorback(units, signs) / nfbasistoalg(K, generator));
      if (vecmin(nfeltsign(K, alpha)) < 0, next);
      my(basis = orthonormal_basis(alpha, [nfbasistoalg(K, column) | column <- Vec(ideal)]));
      if (basis, return ([alpha, basis]))));
  0;
}

\\ The basis is in the columns.
generator_matrix(f, alpha, basis) =
{
  my(roots = polrootsreal(f), at = (a, root) -> subst(lift(a), variable(f), root));
  matrix(#basis, #basis, r, k, sqrt(at(alpha, roots[r])) * at(basis[k], roots[r]));
}
