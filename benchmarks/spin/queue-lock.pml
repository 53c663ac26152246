/* N clients of a lock that is granted in the order of requests, step for step as in queue-lock.klaim. */
chan queue = [N] of { byte };
bit granted[N];
bit released;
bit waiting;

active [N] proctype Client() {
  do
  :: d_step { queue ! _pid; waiting = waiting || _pid == 0 };
     d_step { granted[_pid] -> granted[_pid] = 0 };
     released = 1
  od
}

active proctype Server() {
  byte who;
  do
  :: d_step { queue ? who; waiting = waiting && who != 0 };
     d_step { granted[who] = 1; who = 0 };
     d_step { released -> released = 0 }
  od
}

ltl no_starvation { [] (waiting -> <> granted[0]) }
