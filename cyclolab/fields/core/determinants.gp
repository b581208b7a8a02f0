\\ The coordinates modulo p of the determinant of an n by n matrix over Q[y]/(modulus), or [] if
\\ a division fails modulo p. The columns of entries are the coordinates of the matrix's entries,
\\ and those of powers_of_y the coordinates of 1, y, y^2, ...
modulo_prime(entries, powers_of_y, modulus, n, p) =
{
  iferr(
    my(one = Mod(1, p), change = powers_of_y * one, in_y = matsolve(change, entries * one));
    my(residues = matrix(n, n, r, c, Mod(Polrev(in_y[, r + n * (c - 1)], 'y), modulus * one)));
    change * Colrev(liftall(matdet(residues)), #change),
    failure, [], errname(failure) == "e_INV");
}
