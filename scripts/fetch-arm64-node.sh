#!/usr/bin/env bash
# Unpacks Debian's arm64 Node 24 and its libraries into node_modules/.arm64, to run under qemu. It installs nothing.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)/node_modules/.arm64"
[ -x "$root/usr/bin/node" ] && exit 0

# The first release of Debian that has Node 24.
suite=forky
mirror="$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)"
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{lists/partial,archives/partial,none,root}
touch "$work/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$work/sources.list"

apt() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
    -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts="$work/none" \
    -o Dir::State="$work" -o Dir::State::Lists="$work/lists" -o Dir::State::Status="$work/status" \
    -o Dir::Cache="$work" -o Dir::Cache::Archives="$work/archives" "$@"
}
apt update
apt install --download-only --no-install-recommends -y nodejs
for package in "$work"/archives/*.deb; do dpkg-deb -x "$package" "$work/root"; done
ln -s usr/lib "$work/root/lib"
rm -rf "$root"
mv "$work/root" "$root"
