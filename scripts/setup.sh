#!/usr/bin/env bash
# Installs what building lotlab needs: make, a C++ compiler, cmake and libclang for HiGHS, and CBC.
# Where it may not install, it prints the command and fails. It does nothing if all is there.
#
# usage: setup.sh [--without-cbc] [--with-lint]
set -euo pipefail

has() { command -v "$1" >/dev/null; }

has_libclang() {
    local folder
    for folder in "${LIBCLANG_PATH:-/nonexistent}" /usr/lib/llvm-*/lib /usr/lib64 /usr/lib /usr/local/lib \
        /Library/Developer/CommandLineTools/usr/lib; do
        compgen -G "$folder/libclang.*" >/dev/null && return
    done
    return 1
}

# Each entry: the package on Debian, on Fedora, and in Homebrew.
missing=()
has make || missing+=("make make make")
has c++ || missing+=("g++ gcc-c++ gcc")
has cmake || missing+=("cmake cmake cmake")
has_libclang || missing+=("libclang-dev clang-devel llvm")
if [[ " $* " != *" --without-cbc "* ]]; then
    has pkg-config || missing+=("pkg-config pkgconf pkgconf")
    pkg-config --exists cbc 2>/dev/null || missing+=("coinor-libcbc-dev coin-or-Cbc-devel cbc")
fi
if [[ " $* " == *" --with-lint "* ]]; then
    has shellcheck || missing+=("shellcheck ShellCheck shellcheck")
fi

packages() { printf '%s\n' "${missing[@]}" | cut -d' ' -f"$1" | xargs; }

if ((${#missing[@]})); then
    as_root=yes
    if has apt-get; then
        install="apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $(packages 1)"
    elif has dnf; then
        install="dnf install -y $(packages 2)"
    elif has brew; then
        install="brew install $(packages 3)" as_root=no
    else
        echo "lotlab needs what Debian calls: $(packages 1). Install them with your package manager." >&2
        exit 1
    fi
    if [[ $as_root == no ]] || ((EUID == 0)); then
        sh -c "$install" >&2
    elif has sudo && sudo -n true 2>/dev/null; then
        sudo sh -c "$install" >&2
    else
        printf "lotlab needs packages that only an administrator may install. Run:\n\n  sudo sh -c '%s'\n\n" "$install" >&2
        exit 1
    fi
fi

if ! has cargo; then
    printf "lotlab needs Rust 1.95 or later. Run:\n\n  curl --proto '=https' -sSf https://sh.rustup.rs | sh\n\n" >&2
    exit 1
fi
