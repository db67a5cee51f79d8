# Without the preloader, a random heap can lie where Windows has a fixed page, and a launch fails.
apt_install wine wine64 wine64-preloader gcc-mingw-w64-x86-64-win32

system32=$CI_TOOLS/wine/drive_c/windows/system32
[ -e "$system32/bcryptprimitives.dll" ] || (
    # The overrides keep Wine from offering to download Mono and Gecko.
    export WINEPREFIX=$CI_TOOLS/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
    wineboot --init
    wineserver --wait
    x86_64-w64-mingw32-gcc -shared -O1 -o "$system32/bcryptprimitives.dll" .ci/bcryptprimitives.c -ladvapi32
)
