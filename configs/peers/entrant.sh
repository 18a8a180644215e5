#!/bin/sh
# Called as an entrant's script is: with the instance, and the time limit. Put your solver in place of ours.
# It needs no exec and no trap, since the harness signals the solver too, and waits for it.
here=$(dirname "$0")
echo "c the limit is $2 s"
node "$here/../../dist/cli/main.js" solve "$1" --solver torchmsat-plus --time-limit Infinity
echo "c done"
