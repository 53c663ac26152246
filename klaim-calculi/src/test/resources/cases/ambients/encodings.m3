# The encodings of the M3 paper, section 5.2.

# Code goes down to a child m, or from p up to its parent m, in a private carrier.
def Down(m, P) = new {gn: gr({gp}, {}, {gm}, shh)}. new n: gn. n[to m. P]
def Up(p, m, P) = new n. n[out p. out m. to m. P]
env E = gp: gr({g0}, {}, {gm}, shh), gm: gr({gp}, {}, {}, shh), p: gp, m: gm

claim "down is typed": p[Down(m, 0) | m[]] typed under E : g0
claim "up may pick a namesake": m[p[Up(p, m, done[])]] | m[] ->* m[p[]] | m[done[]]

# The pi-calculus (Fig. 9, Theorem 7). A private channel that was used has left p and never goes back.
claim "a channel is passed and used":
  pi_to_m3(a, b, c; c<a> | c(x). x<b> | a(y). y<y>) ->* pi_to_m3(a, b, c; b<b>)
claim "Theorem 7 (1) fails for a private channel":
  not pi_to_m3(a; new c. (c<a>. c<a> | c(x))) ->* pi_to_m3(a; new c. c<a>)

# Dpi (Fig. 13, Theorem 11).
claim "a remote exchange":
  dpi_to_m3(l(u), m(); m[go l. u<m>] | l[u(x). go x]) ->* dpi_to_m3(l(u), m(); l[0] | l[go m])
claim "a thread cannot go to where it is":
  not dpi_to_m3(l(u); l[go l. u<l>] | l[u(x)]) ->* dpi_to_m3(l(u); 0)
