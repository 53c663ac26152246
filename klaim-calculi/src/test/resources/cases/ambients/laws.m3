# Congruence (the M3 paper, Fig. 2), reduction (Fig. 3), inference (section 6) and the laws of Theorem 5.

claim "copies and empty private ambients go": a[in b | !in b | new n, m. n[m[]]] == a[!in b]
claim "to needs another ambient": a[to a. b[]] stuck
claim "a name is no capability": not <a> | (x). x typed
claim "and running it is an error": not <a> | (x). x safe
claim "names sent in one place share a group": c[<a>] | d[to c. <b>] infers a = b

# Ambients of gs never move. Those of gm may cross gs; flags (gk) may cross both.
env E = gs: gr({g0, gs}, {}, {gs, gm}, gk), gm: gr({g0, gs}, {gs}, {gs}, shh),
  gk: gr({g0, gs, gm}, {gs, gm}, {gs}, gk), a: gs, b: gs, car: gm, k: gk

# After Theorem 4: congruent, though the paper's bisimilarity tells them apart.
claim "private moves are not seen": new n: gm. n[in a] ~~ new n: gm. n[to a] under E : g0
claim "sent code is": not new n: gm. n[to a. k[out a]] ~~ 0 under E : g0

# Theorem 5 (2).
def Job = to b. k[out b]
claim "law 2": a[new n: gk. n[out a. Job]] ~~ a[] | new n: gk. n[Job] under E : g0

# Theorem 5 (3). A context can drive the car away before its code has left.
def Before(n) = new m: gs. (n[to m. k[out m]] | m[])
def After(n) = new m: gs. (n[] | m[k[out m]])
claim "law 3": Before(a) ~~ After(a) under E : g0
claim "law 3 needs an immobile sender": not Before(car) ~~ After(car) under E : g0

# It is wrong as stated: Twin builds a second m, in which Visit finds no q. Here a, b, m and q never move.
def Twin = new t. t[out m. out b. to b. m[]]
def Visit = new t. t[to q. k[out q. out m. out b]]
claim "law 3 needs a target with no namesake":
  not b[new m. (a[to m. Visit] | m[q[] | Twin])] ~~b b[new m. (a[] | m[Visit | q[] | Twin])]

# Theorem 5 (4) is wrong as stated. Thief is no communicator, yet it comes back and takes the message.
def Thief = new t: gk. t[out n. to n. (y: gk)]
def Talk(R) = (x: gk). x[out n] | <k> | R
claim "law 4": new n: gs. n[Talk(0)] ~~ new n: gs. n[k[out n]] under E : g0
claim "law 4 with a thief": not new n: gs. n[Talk(Thief)] ~~ new n: gs. n[k[out n] | Thief] under E : g0
