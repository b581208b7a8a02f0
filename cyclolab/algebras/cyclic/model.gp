\\ In these, S holds the matrices of the powers of sigma on a layer, and G that of multiplication
\\ by gamma. An element is given by the matrices of multiplication by its layers.

\\ The matrix of multiplication by an element from the left. Its layer k takes layer c to layer
\\ c + k, and multiplies by gamma if that wraps around.
left(element, S, G) =
{
  my(n = #S, plain = vector(n, k, element[k] * S[k]), wrapped = [G * block | block <- plain]);
  matconcat(matrix(n, n, r, c, if(r < c, wrapped[r - c + n + 1], plain[r - c + 1])));
}

\\ For each of the elements, its products with the columns whose rows are cut into these layers.
products(elements, layers, S, G) =
{
  my(n = #S, height = #G, width = #layers[1], wrapped = [G * layer | layer <- layers], moved, all);
  \\ Block (k, j) is what layer k of an element multiplies, on the way to layer j of a product.
  moved = matconcat(matrix(n, n, k, j,
    S[k] * if(j < k, wrapped[j - k + n + 1], layers[j - k + 1])));
  all = matconcat(apply(matconcat, elements)~) * moved;
  \\ Each element has a band of rows, with the layers of its products side by side.
  [matconcat([all[r + 1..r + height, c + 1..c + width] | c <- width * [0..n - 1]]~)
    | r <- height * [0..#elements - 1]];
}
