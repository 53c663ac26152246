# M3: a guest tells a taxi where to go, by sending code. Types say who may be where.

def Taxi = taxi[!(route: gtaxi -> gtaxi). route]
def Guest = guest[to taxi. <in hotel>]
def Town = Guest | Taxi | hotel[] | bank[]

# gr(S, C, E, T): where it may stay, what it may cross, where it may send code, and what is said in it.
env Map = gtaxi: gr({gtown, ghotel}, {ghotel}, {}, gtaxi -> gtaxi), gguest: gr({gtown}, {}, {gtaxi}, shh),
  ghotel: gr({gtown}, {}, {}, shh), gbank: gr({gtown}, {}, {}, shh),
  taxi: gtaxi, guest: gguest, hotel: ghotel, bank: gbank

claim "the taxi gets there": Town must hotel/taxi
claim "the town is typed": Town typed under Map : gtown
claim "a ride into the bank is not": not guest[to taxi. <in bank>] typed under Map : gtown
claim "inference finds where the taxi goes": Town infers hotel in C(taxi)
claim "a place cannot be run as a route": not Taxi | guest[to taxi. <hotel>] safe
