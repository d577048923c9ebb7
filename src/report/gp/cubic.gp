\\ Written by hopfree. Rechecks freeness from the definitions, in exact arithmetic.
\\ Run it with: gp -q -f < this-file. If a claim does not hold, gp exits with 1.

hf_require(holds, what) = if (!holds, error("recheck failed: ", what));

\\ M[j] has the columns w1.B[j], w2.B[j], w3.B[j] in the basis B, by permuting the roots of f.
hf_blocks(f, B) =
{
  my(C = matrix(3, 3, i, j, polcoef(B[j], i - 1, 'x)), t = varhigher("t"));
  my(r1 = Mod('x, f), r2 = Mod(t, subst(f, 'x, t) \ (t - r1)), r3 = -polcoef(f, 2) / pollead(f) - r1 - r2);
  my(z = abs(matdet(C)) * (r1 - r2) * (r1 - r3) * (r2 - r3));
  my(coordinates = e -> C^-1 * Colrev(simplify(liftall(e)), 3));
  hf_require(polisirreducible(f) && B[1] == 1, "an irreducible cubic and a basis that starts with 1");
  for (i = 2, 3, for (j = i, 3, hf_require(denominator(coordinates(B[i] * B[j] % f)) == 1, "the basis spans a ring")));
  vector(3, j,
    my(s = subst(B[j], 'x, r2), ss = subst(B[j], 'x, r3));
    matconcat(apply(coordinates, [B[j], z * (s - ss), s + ss])));
}

\\ The lattice in Q(sqrt(D)) that the given numbers span.
hf_lattice(numbers) = mathnf(matconcat([2 * Colrev(lift(e), 2) | e <- numbers]));

\\ A chain of links [x, y, a, b] proves that the ideal of Q is principal, so that Q represents 1 or -1.
hf_chain(Q, chain) =
{
  my(D = Q[2]^2 - 4 * Q[1] * Q[3], s = Mod('x, 'x^2 - D), J = [1, (D + s) / 2], next);
  foreach(chain, link,
    hf_require((D - link[4]^2) % (4 * link[3]) == 0, "a link names an ideal");
    next = [link[3], (s - link[4]) / 2];
    hf_require(hf_lattice((link[1] + link[2] * s) / 2 * [J[1]^2, J[1] * J[2], J[2]^2]) == hf_lattice(J[1]^2 * next), "a link leads to its ideal");
    J = next);
  hf_require(hf_lattice(J) == hf_lattice([Q[1], (s - Q[2]) / 2]), "the chain ends at the ideal of the form");
}

\\ primes is 0, or those of the discriminant where the order is claimed to be the ring of integers.
\\ A free order comes with a generator beta or a chain; the other is 0.
hf_claims(name, f, B, primes, index, Q, beta, chain) =
{
  my(M = hf_blocks(f, B), b = ['x, 'y, 'z], traces = [trace(Mod(e, f)) | e <- B], t = content(traces));
  my(q = Q[1] * b[2]^2 + Q[2] * b[2] * b[3] + Q[3] * b[3]^2, disc = matdet(matrix(3, 3, i, j, trace(Mod(B[i] * B[j], f)))));
  hf_require(abs(matdet(mathnf(matconcat(M~)~))) == index, "the index");
  hf_require(matdet(sum(j = 1, 3, b[j] * M[j]))^2 == (index * (traces * b~) / t * q)^2, "det M_beta = +-index * Tr(beta)/t * Q");
  if (type(primes) == "t_VEC",
    hf_require(vecprod([p^valuation(disc, p) | p <- primes, ispseudoprime(p)]) == abs(disc), "the primes of the discriminant");
    foreach([p | p <- primes, disc % p^2 == 0], p,
      hf_require(valuation(nfdisc([pollead(f)^2 * subst(f, 'x, 'x / pollead(f)), [p]]) / disc, p) == 0, "the ring of integers")));
  if (type(beta) == "t_VEC",
    hf_require(abs(matdet(sum(j = 1, 3, beta[j] * M[j]))) == index, "|det M_beta| is the index");
    return(print(name, ": free, confirmed by the generator")));
  if (type(chain) != "t_VEC", return(print(name, ": index and form confirmed; hopfree verify checks the verdict \"not free\"")));
  hf_chain(Q, chain);
  \\ Where Q is not 0 modulo 3, some first coordinate makes the trace t or -t.
  forvec(v = [[0, 2], [0, 2]],
    hf_require(t == 3 || substvec(q, b[2..3], v) % 3 == 0 || traces[2..3] * v~ % 3, "the trace can be made 1 or -1"));
  print(name, ": free, confirmed by the compact generator");
}

\\ Left to itself, gp would go on after an error and exit with 0.
hf_fail(name, problem) = print(name, ": NOT CONFIRMED: ", problem); quit(1);
hf_recheck(name, f, B, primes, index, Q, beta, chain) =
{
  iferr(hf_claims(name, f, B, primes, index, Q, beta, chain), problem, hf_fail(name, problem));
}

