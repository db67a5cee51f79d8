# PySpark itself comes with the stage python's packages. It needs Java 17 or later, and `ps`.
java -version 2>&1 | grep -Eq 'version "(17|21|25)' || apt_install openjdk-17-jre-headless
command -v ps >/dev/null || apt_install procps
