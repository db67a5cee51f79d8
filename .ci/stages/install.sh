# Installs whatever the other stages need and this machine lacks. Each area has a file in needs/.

apt_install() {
    local missing=() as_root=() package
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    [ -n "${apt_updated:-}" ] || "${as_root[@]}" apt-get update -qq
    apt_updated=yes
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -o DPkg::Lock::Timeout=600 install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# Usage: conda_install NAME ARGUMENTS... Makes the environment $CI_TOOLS/NAME from conda-forge.
conda_install() {
    local prefix=$CI_TOOLS/$1
    shift
    [ "$(cat "$prefix/.installed" 2>/dev/null)" != "$*" ] || return 0
    command -v micromamba >/dev/null || { echo "micromamba is needed, to install $*"; return 1; }
    rm -rf "$prefix"
    micromamba create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@"
    echo "$*" >"$prefix/.installed"
}

# Checkouts share the tools, so one installs at a time.
mkdir -p target "$CI_TOOLS"
exec 9>"$CI_TOOLS/lock"
flock 9
for needs in .ci/needs/*.sh; do
    source "$needs"
done
