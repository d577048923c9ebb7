\\ Over the base g(y): the matrices A act on columns of coordinates in the Z-basis B.
hf_relative_axioms(f, g, B, A) =
{
  my(d = poldegree(g), n = poldegree(f), N = n * d, H = hf_flat(A), T, C, pairs);
  my(flat = u -> my(r = liftall(u * Mod(1, g) % (f * Mod(1, g)))); vectorv(N, k, polcoef(polcoef(r, (k - 1) \ d, 'x), (k - 1) % d, 'y)));
  hf_require(polisirreducible(g) && B[1] == 1 && vecmax([poldegree(u, 'x) | u <- B[1..d]]) == 0, "a base field, with which the basis starts");
  C = matconcat([flat(u) | u <- B])^-1;
  T = [matconcat([C * flat(u * v) | v <- B]) | u <- B];
  hf_require(denominator(hf_flat(T), 1) == 1, "the basis spans a ring");
  hf_require(#select(t -> polisirreducible(charpoly(sum(k = 1, N, t^(k - 1) * T[k]))), [1..N]), "the polynomial is irreducible over the base");
  hf_require(hf_spans(H, hf_flat(concat(T[1..d], [a * b | a <- A; b <- A]))), "H is a ring that holds the base");
  hf_require(hf_flat([a * t - t * a | a <- A; t <- T[1..d]]) == 0, "H is linear over the base");
  hf_require(matconcat([a[d + 1..N, 1] | a <- A]) == 0, "H sends 1 into the base");
  hf_require(matrank(hf_flat([t * a | t <- T; a <- A])) == n * N, "L x H is End(L) over the base");
  pairs = [concat(Vec(matconcat([sum(k = 1, N, a[k, i] * T[k]) * b | i <- [1..N]]))) | a <- A; b <- A];
  hf_require(hf_spans(matconcat(pairs), hf_flat([matconcat([a * t | t <- T]) | a <- A])), "h(xy) is a sum of products h'(x) h''(y)");
  hf_require(matdet(mathnf(H~)) == 1, "A is the associated order");
  T;
}

hf_relative_verdict(name, f, g, B, primes, A, beta, ideals) =
{
  my(T = hf_relative_axioms(f, g, B, A), N = #A, disc = matdet(matrix(N, N, i, j, trace(T[i] * T[j]))), F, t, elements);
  if (type(primes) == "t_VEC",
    hf_require(vecprod([p^valuation(disc, p) | p <- primes, ispseudoprime(p)]) == abs(disc), "the primes of the discriminant");
    until(polisirreducible(F), t++; F = charpoly(sum(k = 1, N, t^(k - 1) * T[k])));
    foreach([p | p <- primes, disc % p^2 == 0], p, hf_require(valuation(nfdisc([F, [p]]) / disc, p) == 0, "the ring of integers")));
  if (type(beta) == "t_VEC",
    hf_require(abs(matdet(matconcat([a * beta~ | a <- A]))) == 1, "the generator generates");
    return(print(name, ": free, confirmed by the generator")));
  foreach(ideals, J,
    elements = vector(N, i, sum(k = 1, N, J[i, k] * A[k]));
    hf_require(mathnf(hf_flat([e * a | e <- elements; a <- A])) == mathnf(hf_flat(elements)), "an ideal of A");
    hf_require(matdet(mathnf(matconcat(elements))) > abs(matdet(J)), "the ideal is an obstruction"));
  print(name, if (#ideals, ": not free, confirmed by a local obstruction", ": structure and associated order confirmed; hopfree verify checks the verdict"));
}

hf_relative(name, f, g, B, primes, A, beta, ideals) =
{
  iferr(hf_relative_verdict(name, f, g, B, primes, A, beta, ideals), problem, hf_fail(name, problem));
}
