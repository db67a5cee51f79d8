# Checks the Coq proof from scratch, that it assumes nothing, and that its definitions reproduce the vectors.

data=$PWD/tests/data
rm -rf target/proof
mkdir -p target
cp -r proof target/proof
cd target/proof

fail() { echo "$1"; exit 1; }
compile() { coqc -q -noglob -R . Widehash "$1"; }

# Usage: assumes_nothing MODULE, which must prove every_claim_holds.
assumes_nothing() {
    cat >Gate.v <<END
From Widehash Require Statements $1.
Definition checked : Widehash.Statements.every_claim := $1.every_claim_holds.
Print Assumptions checked.
END
    compile Gate.v | tee assumptions.txt && [ "$(cat assumptions.txt)" = 'Closed under the global context' ]
}

# Usage: reproduces KIND COUNT FILE
reproduces() {
    local key_file
    key_file=$(od -An -v -tu1 "$data/key.bin" | xargs | tr ' ' ';')
    awk -v kind="$1" -v expected="$2" -v key_file="$key_file" -f Vectors/vectors.awk "$3" >Tie.v && compile Tie.v &&
        echo "the definitions reproduce $2 vectors of ${3##*/}, at $SECONDS s"
}

holes='Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?|Context'
! grep -rnwE "$holes" --include='*.v' . || fail 'the proof has a hole or an assumption'

sources=$(coqdep -R . Widehash -sort $(find . -name '*.v'))
for source in $sources; do
    compile "$source"
done
echo "checked the proof, at $SECONDS s"

assumes_nothing Proved || fail 'the claims rest on an assumption'
reproduces hashes 314 "$data/vectors.txt"
reproduces buckets 144 "$data/bucket-vectors.txt"
reproduces cells 207 "$data/cell-vectors.txt"
reproduces rows 105 "$data/arrow-vectors.txt"
reproduces fingerprints 206 "$data/fingerprint-vectors.txt"

# Each check must be able to fail, and for the right reason.
echo 'From Widehash Require Import Statements. Axiom every_claim_holds : every_claim.' >Assumed.v
compile Assumed.v
! assumes_nothing Assumed >refusal.txt && grep -q '^Axioms:' refusal.txt || fail 'an axiom passed the gate'

# Usage: refuses_changes KIND FILE FIELD... Changes the last digit of each field in turn, in the file's first vector.
# Of fingerprints, it takes the first of each mode.
refuses_changes() {
    local kind=$1 file=$2 lines
    shift 2
    awk -v fields="$*" -v kind="$kind" '!/^#/ && !seen[kind == "fingerprints" ? $2 : ""]++ {
        for (i = split(fields, field); i; i--) {
            vector = $0
            if (!sub(/0$/, "1", $(field[i]))) sub(/.$/, "0", $(field[i]))
            print
            $0 = vector
        }
    }' "$file" >changed.txt
    lines=$(wc -l <changed.txt)
    ! reproduces "$kind" "$lines" changed.txt &>refusal.txt &&
        tr -d ' \n' <refusal.txt | grep -qF "wrongvectorsatlines[$(seq -s ';' "$lines")]" ||
        fail "a changed vector of ${file##*/} passed"
}
refuses_changes hashes "$data/vectors.txt" 3 4
refuses_changes buckets "$data/bucket-vectors.txt" 4
refuses_changes cells "$data/cell-vectors.txt" 3 4
refuses_changes rows "$data/arrow-vectors.txt" 3 4
refuses_changes fingerprints "$data/fingerprint-vectors.txt" 3
