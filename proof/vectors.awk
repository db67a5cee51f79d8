# Turns a file of vectors into a Coq file that compiles only if Format1.v reproduces them.
#
# Variables: kind, which is "hashes" or "buckets"; key_file, the bytes of the saved key in decimal, between semicolons;
# and expected, the number of vectors to evaluate, so that none can drop out unseen.

function fail(message) {
    print FILENAME ": " message > "/dev/stderr"
    failed = 1
    exit 1
}

function is_decimal(field) { return field ~ /^[0-9]+$/ }
function is_hex(field, digits) { return field ~ /^[0-9a-f]+$/ && length(field) == digits }

BEGIN {
    print "From Widehash Require Import Vectors."
    print "Definition full := saved_key [" key_file "]."
    print "Definition wrong := Eval vm_compute in wrong_lines ("
}

/^#/ { next }

{
    outcome_is_valid = kind == "hashes" ? is_hex($3, 16) && is_hex($4, 32) : is_decimal($3) && is_decimal($4)
    if (NF != 4 || !($1 == "full" || is_decimal($1)) || !is_decimal($2) || !outcome_is_valid)
        fail("line " FNR " is not a vector")

    # Coq computes slowly. 100,003 bytes have six full chunks, a partial one and a tail.
    if ($2 > 2049 && !($1 == "full" && $2 == 100003)) next

    key = $1 == "full" ? "full" : "key_from_seed " $1
    if (key != run_key) print (run_key ? "[]) :: (" : "(") key ","
    run_key = key
    print "  Line " FNR " " $2 " (" (kind == "hashes" ? "Hashes 0x" $3 " 0x" $4 : "Bucket " $3 " " $4) ") ::"
    evaluated++
}

END {
    if (failed) exit 1
    if (evaluated != expected) fail((evaluated + 0) " vectors to evaluate, where " expected " were expected")
    print "[]) :: [])."
    print "Goal wrong = []."
    print "Proof. reflexivity || let lines := eval cbv in wrong in fail \"wrong vectors at lines\" lines. Qed."
}
