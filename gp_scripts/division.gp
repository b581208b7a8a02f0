\\ The index of a cyclic algebra (K/F, sigma, gamma), by local symbols.
\\
\\   ? read("division.gp");
\\   ? algebra_index(y^2 + y + 1, x^3 + x^2 - 2*x - 1, x^2 - 2, y)
\\   %2 = 3
\\
\\ F = Q[y]/(T) and K = F[x]/(P), with T and P monic and integral; T = y gives Q. sigma is the
\\ image of x under a generator of the Galois group. The algebra is a division algebra exactly
\\ when its index is the degree of P.

\\ The k for which sigma^k is the Frobenius at a prime that does not divide disc(P).
frobenius_exponent(nf, P, sigma, pr) =
{
  my(m = nfmodprinit(nf, pr), residue = f -> Pol([nfmodpr(nf, c, m) | c <- Vec(f)]));
  my(image = Mod(residue('x), residue(P)), target = image^idealnorm(nf, pr));
  for (k = 0, poldegree(P) - 1,
    if (image == target, return (k));
    image = subst(residue(sigma), 'x, image));
  error("sigma does not generate the Galois group");
}

\\ The symbol of an integral gamma at bad[i], as a power of sigma. Take z close to gamma there,
\\ close to 1 at the other bad primes, and totally positive. By the product formula the symbol
\\ is the inverse of the Frobenius elements of z's other primes.
local_symbol(nf, P, sigma, gam, bad, i) =
{
  my(n = poldegree(P), v = nfeltval(nf, gam, bad[i]));
  \\ A unit that is 1 modulo this power of the prime is a local n-th power.
  my(level = [if (n % q.p, 1, nfeltval(nf, n, q) + q.e \ (q.p - 1) + 1) | q <- bad]);
  level[i] += v;
  my(modulus = matconcat([bad~, level~]), step = idealhnf(nf, idealfactorback(nf, modulus))[1, 1]);
  my(z = nfbasistoalg(nf, idealchinese(nf, modulus, vector(#bad, k, if (k == i, gam, 1)))));
  while (z == 0 || (nf.r1 && vecmin(nfeltsign(nf, z)) < 0), z += step; step *= 2);
  my(rest = idealfactor(nf, idealdiv(nf, z, idealpow(nf, bad[i], v))));
  -sum(k = 1, #rest~, rest[k, 2] * frobenius_exponent(nf, P, sigma, rest[k, 1])) % n;
}

\\ The non-zero Hasse invariants, as pairs [rational prime, invariant], with oo at a real place.
hasse_invariants(T, P, sigma, gam) =
{
  my(nf = nfinit(T), n = poldegree(P), one = Mod(1, T), found = List());
  P *= one; sigma *= one;
  if (gam * one == 0, error("gamma is zero"));
  if (#nffactor(nf, P)~ > 1 || !issquarefree(P), error("P is reducible"));
  my(image = Mod('x, P), half, order = 0);
  if (subst(P, 'x, Mod(sigma, P)), error("sigma is not an automorphism"));
  until (image == Mod('x, P), image = subst(sigma, 'x, image); if (2 * order++ == n, half = image));
  if (order < n, error("sigma does not generate the Galois group"));

  gam *= one * denominator(nfalgtobasis(nf, gam * one))^n;
  my(bad = idealfactor(nf, gam * poldisc(P))[, 1]~);
  for (i = 1, #bad, listput(found, [bad[i].p, local_symbol(nf, P, sigma, gam, bad, i) / n]));
  \\ K is complex above a real place when sigma^(n/2) conjugates there, making this trace negative.
  if (n % 2 == 0 && nf.r1,
    my(above = nfeltsign(nf, trace((Mod('x, P) - half)^2)), signs = nfeltsign(nf, gam));
    for (k = 1, nf.r1, if (above[k] < 0 && signs[k] < 0, listput(found, [oo, 1/2]))));
  if (denominator(vecsum([s[2] | s <- found])) > 1, error("the product formula fails"));
  [s | s <- found, s[2]];
}

algebra_index(T, P, sigma, gam) = lcm([denominator(s[2]) | s <- hasse_invariants(T, P, sigma, gam)]);
