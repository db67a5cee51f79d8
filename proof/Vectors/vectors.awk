# Turns a file of vectors into a Coq file that compiles only if the definitions reproduce them.
#
# Variables: kind, which is "hashes", "buckets", "cells", "rows" or "fingerprints"; key_file, the bytes of the saved key
# in decimal, between semicolons; and expected, the number of vectors to evaluate, so that none can drop out unseen.

function fail(message) {
    print FILENAME ": " message > "/dev/stderr"
    failed = 1
    exit 1
}

function require(condition) { if (!condition) fail("line " FNR " is not a vector") }
function decimal(field) { require(field ~ /^[0-9]+$/); return " " field }
function hex(field, digits) { require(field ~ /^[0-9a-f]+$/ && length(field) == digits); return " 0x" field }

# A token such as `decimal:-5:2` calls the function of that name in Tokens.v.
function leaf(token) {
    if (token == "null") return "Null"
    if (token ~ /^(true|false)$/) return "Boolean " token
    if (token ~ /^x([0-9a-f][0-9a-f])*$/) {
        token = substr(token, 2)
        gsub(/../, "0x& :: ", token)
        return "String (" token "[])"
    }
    if (token ~ /^f(16|32|64):[0-9a-f]+$/) return substr(token, 1, 3) hex(substr(token, 5), substr(token, 2, 2) / 4)
    require(token ~ /^(int|decimal|instant|time|duration|date32|date64|interval|mark)(:-?[0-9]+)+(:[mun]?s)?$/)
    gsub(/:[^:]+/, " (&)", token)
    gsub(/:/, "", token)
    return token
}

# The list of the values in the fields from `first` on.
function values(first,    i, term, depth, awaited) {
    for (i = first; i <= NF; i++) {
        if ($i in opens) {
            awaited[++depth] = closes[$i]
            term = term opens[$i] " ("
        } else if (depth && $i == awaited[depth]) {
            depth--
            term = term "[]) :: "
        } else term = term leaf($i) " :: "
    }
    require(term && !depth)
    return " (" term "[])"
}

function vector() {
    if (kind == "cells") return "RowBucket" decimal($2) hex($3, 16) decimal($4) values(5)
    if (kind == "rows") return "RowPartition" decimal($2) hex($3, 16) decimal($4) values(5)
    if (kind == "fingerprints") {
        require($2 in modes)
        return modes[$2] hex($3, 32) values(4)
    }
    require(NF == 4)
    if (kind == "hashes") return "Hashes" decimal($2) hex($3, 16) hex($4, 32)
    return "Bucket" decimal($2) decimal($3) decimal($4)
}

BEGIN {
    opens["["] = "ListOf"; closes["["] = "]"
    opens["("] = "StructOf"; closes["("] = ")"
    opens["{"] = "map_of"; closes["{"] = "}"
    opens["<"] = "SetOf"; closes["<"] = ">"
    opens["table("] = "table_of"; closes["table("] = ")"
    modes["value"] = "OfValue"; modes["ordered"] = "InOrder"; modes["unordered"] = "InAnyOrder"

    print "From Widehash Require Import Vectors."
    print "Definition full := saved_key [" key_file "]."
    print "Definition wrong := Eval vm_compute in wrong_lines ("
}

/^#/ { next }

{
    term = vector()
    key = $1 == "full" ? "full" : "seeded_key" decimal($1)

    # Coq computes slowly. 16,384 bytes end with a full chunk; 100,003 have six, then a partial one and a tail.
    if (kind == "hashes" && $2 > 2049 && !($1 == "full" && ($2 == 16384 || $2 == 100003))) next

    if (key != run_key) print (run_key ? "[]) :: (" : "(") key ","
    run_key = key
    print "  (" FNR ", " term ") ::"
    evaluated++
}

END {
    if (failed) exit 1
    if (evaluated != expected) fail((evaluated + 0) " vectors to evaluate, where " expected " were expected")
    print "[]) :: [])."
    print "Goal wrong = []."
    print "Proof. reflexivity || let lines := eval cbv in wrong in fail \"wrong vectors at lines\" lines. Qed."
}
