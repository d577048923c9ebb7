\\ In any degree: the matrices A act on columns of coordinates in the basis B.
default(debugmem, 0);
default(parisizemax, 2^31);
hf_flat(matrices) = matconcat([concat(Vec(m)) | m <- matrices]);
hf_spans(columns, more) = matrank(matconcat([columns, more])) == matrank(columns);

\\ The axioms of a Hopf-Galois structure, and that A spans all of it that keeps the order.
hf_axioms(f, B, A) =
{
  my(n = poldegree(f), C = matrix(n, n, i, j, polcoef(B[j], i - 1, 'x))^-1, H = hf_flat(A), T, pairs);
  hf_require(polisirreducible(f) && B[1] == 1, "an irreducible polynomial and a basis that starts with 1");
  T = [matconcat([C * Colrev(u * v % f, n) | v <- B]) | u <- B];
  hf_require(denominator(hf_flat(T), 1) == 1, "the basis spans a ring");
  hf_require(hf_spans(H, hf_flat(concat([matid(n)], [a * b | a <- A; b <- A]))), "H is a ring with 1");
  hf_require(matconcat([a[2..n, 1] | a <- A]) == 0, "H sends 1 to rational numbers");
  hf_require(matrank(hf_flat([t * a | t <- T; a <- A])) == n^2, "L x H is End(L)");
  pairs = [concat(Vec(matconcat([sum(k = 1, n, a[k, i] * T[k]) * b | i <- [1..n]]))) | a <- A; b <- A];
  hf_require(hf_spans(matconcat(pairs), hf_flat([matconcat([a * t | t <- T]) | a <- A])), "h(xy) is a sum of products h'(x) h''(y)");
  hf_require(matdet(mathnf(H~)) == 1, "A is the associated order");
  matdet(matrix(n, n, i, j, trace(T[i] * T[j])));
}

\\ Each of the ideals has rows of coordinates on A, and shows that the order is not locally free.
hf_verdict(name, f, B, primes, A, beta, ideals) =
{
  my(n = poldegree(f), disc = hf_axioms(f, B, A), elements);
  if (type(primes) == "t_VEC",
    hf_require(vecprod([p^valuation(disc, p) | p <- primes, ispseudoprime(p)]) == abs(disc), "the primes of the discriminant");
    foreach([p | p <- primes, disc % p^2 == 0], p,
      hf_require(valuation(nfdisc([pollead(f)^(n - 1) * subst(f, 'x, 'x / pollead(f)), [p]]) / disc, p) == 0, "the ring of integers")));
  if (type(beta) == "t_VEC",
    hf_require(abs(matdet(matconcat([a * beta~ | a <- A]))) == 1, "the generator generates");
    return(print(name, ": free, confirmed by the generator")));
  foreach(ideals, J,
    elements = vector(n, i, sum(k = 1, n, J[i, k] * A[k]));
    hf_require(mathnf(hf_flat([e * a | e <- elements; a <- A])) == mathnf(hf_flat(elements)), "an ideal of A");
    hf_require(matdet(mathnf(matconcat(elements))) > abs(matdet(J)), "the ideal is an obstruction"));
  print(name, if (#ideals, ": not free, confirmed by a local obstruction", ": structure and associated order confirmed; hopfree verify checks the verdict"));
}

hf_structure(name, f, B, primes, A, beta, ideals) =
{
  iferr(hf_verdict(name, f, B, primes, A, beta, ideals), problem, hf_fail(name, problem));
}

