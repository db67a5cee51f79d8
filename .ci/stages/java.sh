# Builds, lints and tests java/, and then uses the installed core as a stranger would.

checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

export MAVEN_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'
maven() {
    mvn --batch-mode --no-transfer-progress -Dmaven.repo.local="$CI_TOOLS/maven" "$@"
}

# The same flags as in the stage `test`, which will have built it.
cargo build --quiet --locked --workspace --all-features --example random_vectors
export RANDOM_VECTORS=$checkout/target/debug/examples/random_vectors

rm -rf java/*/target
maven -f java/pom.xml -Plint,bench install
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ls "java/spark/target/widehash-spark-$version.jar"

# From Java 18 on, the core multiplies in another way.
if newer=$(compgen -G '/usr/lib/jvm/*-2[0-9]-*/bin/java' | tail -1); then
    maven -f java/pom.xml -pl core surefire:test -Djvm="$newer"
else
    echo "no Java of 20 or later is installed, so Math.unsignedMultiplyHigh was not tested"
fi

python3 .ci/java_manual.py "$scratch"
cd "$scratch"
maven --quiet compile
core=$CI_TOOLS/maven/widehash/widehash/$version/widehash-$version.jar
for example in target/classes/Example?.class; do
    java -ea -cp "target/classes:$core" "$(basename "$example" .class)"
done
