# The protocols of the M3 paper, section 5.1.

# The Trojan horse, with the paper's types.
def Myth = ulysses[in horse. out horse. to palace. fire[]] | horse[in troy] | troy[palace[]]
env Epic = gu: gr({g0, gt, gh}, {gh}, {gp}, shh), gh: gr({g0, gt}, {gt}, {}, shh), gt: gr({g0}, {}, {}, shh),
  gp: gr({gt}, {}, {}, shh), gf: gr({gp}, {}, {}, shh), ulysses: gu, horse: gh, troy: gt, palace: gp, fire: gf
env Banned = Epic, gu: gr({g0, gh}, {gh}, {gp}, shh)

claim "the palace may burn": Myth may troy/palace/fire
claim "the horse may leave too soon": not Myth must troy/palace/fire
claim "the myth is typed": Myth typed under Epic : g0
claim "not if Ulysses is banned from Troy": not Myth typed under Banned : g0
# Fig. 17. He never names Troy: rule (OUT) and Definition 14 put it there.
claim "Ulysses stays in Troy": Myth infers troy in S(ulysses)
claim "but does not cross its wall": not Myth infers troy in C(ulysses)

# The first firewall. The paper writes the password's type backwards, as in Printed.
def Guest = to log. seen[out log]
def Fw = new fw: gf. fw[to agent. <to fw>]
def Agent = agent[(x: gf -> ga). x. Guest]
def Inside = new fw: gf. fw[Guest]
env Wall = ga: gr({g0}, {}, {gf}, gf -> ga), gf: gr({g0}, {}, {ga, gl}, shh), gl: gr({g0}, {}, {}, shh),
  gs: gr({g0, gl}, {gl}, {}, shh), agent: ga, log: gl, seen: gs
env Printed = Wall, ga: gr({g0}, {}, {gf}, ga -> gf)

claim "the firewall as printed": not agent[(x: ga -> gf). x. Guest] | Fw typed under Printed : g0
claim "the password's type": agent[(x). x] | fw[to agent. <to fw>] infers T(agent) = fw -> agent
claim "the guest gets in": new agent: ga. (Agent | Fw) ~~ Inside under Wall : g0

# The publisher (Fig. 7), with one user and one journal.
def Library = inst[usr[out inst. in pub. to jour. (x: gd). to usr. out pub. in inst. x[]]] | pub[jour[!<paper>]]
env Paid = gi: gr({g0}, {}, {}, shh), gp: gr({g0}, {}, {}, shh), gj: gr({gp}, {}, {gu}, gd), gd: gr({gu}, {}, {}, shh),
  gu: gr({g0, gi, gp}, {gi, gp}, {gj}, gd), inst: gi, pub: gp, jour: gj, usr: gu, paper: gd
env Unpaid = Paid, gu: gr({g0, gi, gp}, {gi, gp}, {}, gd)

claim "the paper comes home": Library must inst/usr/paper
claim "a subscriber is typed": Library typed under Paid : g0
claim "others are not": not Library typed under Unpaid : g0
