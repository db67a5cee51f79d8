javac -version 2>&1 | grep -Eq ' (17|21|25)\.' || apt_install openjdk-17-jdk-headless
command -v mvn >/dev/null || apt_install maven
