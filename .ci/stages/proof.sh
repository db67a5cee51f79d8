# Checks the Coq proof from scratch, that it assumes nothing, and that its definition reproduces the vectors.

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
    awk -v kind="$1" -v expected="$2" -v key_file="$key_file" -f vectors.awk "$3" >Tie.v && compile Tie.v &&
        echo "the definition reproduces $2 vectors of ${3##*/}"
}

holes='Admitted|admit|give_up|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?|Context'
! grep -rnwE "$holes" --include='*.v' . || fail 'the proof has a hole or an assumption'

sources=$(coqdep -R . Widehash -sort $(find . -name '*.v'))
for source in $sources; do
    compile "$source"
done
echo "checked the proof, at $SECONDS s"

assumes_nothing Proved || fail 'the claims rest on an assumption'
reproduces hashes 313 "$data/vectors.txt"
reproduces buckets 144 "$data/bucket-vectors.txt"

# Each check must be able to fail, and for the right reason.
echo 'From Widehash Require Import Statements. Axiom every_claim_holds : every_claim.' >Assumed.v
compile Assumed.v
! assumes_nothing Assumed >refusal.txt && grep -q '^Axioms:' refusal.txt || fail 'an axiom passed the gate'

# Usage: refuses_a_change KIND FILE. Changes the last digit of the file's first vector.
refuses_a_change() {
    grep -m1 -v '^#' "$2" | sed 's/0$/1/; t; s/.$/0/' >changed.txt
    ! reproduces "$1" 1 changed.txt &>refusal.txt && grep -q 'wrong vectors at lines' refusal.txt ||
        fail "a changed vector of ${2##*/} passed"
}
refuses_a_change hashes "$data/vectors.txt"
refuses_a_change buckets "$data/bucket-vectors.txt"
