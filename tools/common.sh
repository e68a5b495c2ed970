# What the project's scripts share: setting up the machine, calling Bazel, and building the program.
# shellcheck shell=bash

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
build=$root/.build
# Everything here is keyed by content or by version, so checkouts can share it.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/dexspec
venv=$cache/venv

say() { echo "dexspec: $*" >&2; }

fail() {
  say "$@"
  exit 2
}

is_debian_12() {
  local release=${DEXSPEC_OS_RELEASE:-/etc/os-release}
  grep -qsx 'ID=debian' "$release" && grep -qsx 'VERSION_ID="12"' "$release"
}

# listed_packages LIST...: the names in these lists of tools/packages.
listed_packages() {
  local list
  for list; do sed -E '/^[[:space:]]*(#|$)/d' "$root/tools/packages/$list.txt"; done
}

# install_missing PACKAGE...: installs those that are absent, or says how to.
install_missing() {
  [[ -z ${DEXSPEC_NO_INSTALL:-} ]] || return 0
  is_debian_12 || fail "only Debian 12 is set up automatically. Install the equivalents of these" \
    "Debian packages, then run again with DEXSPEC_NO_INSTALL=1:"$'\n' "$*"

  local installed package missing=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n')
  for package; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  local advice="as root, run: apt-get install --no-install-recommends ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "packages are missing; $advice"
    apt=(sudo "${apt[@]}")
  fi
  say "installing ${missing[*]}"
  # A broken third-party source fails the update, though Debian's own lists did arrive.
  "${apt[@]}" update >&2 </dev/null || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    fail "the installation failed; $advice"
}

# install_packages LIST...
install_packages() {
  local packages
  mapfile -t packages < <(listed_packages "$@")
  install_missing "${packages[@]}"
}

install_python_packages() (
  local wanted=$root/tools/packages/python.txt
  mkdir -p "$cache"
  exec 9>"$venv.lock"
  flock 9
  cmp -s "$wanted" "$venv/installed.txt" && exit
  say "installing Python packages in $venv"
  [[ -x $venv/bin/pip ]] || /usr/bin/python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --requirement "$wanted" >&2 || fail "pip failed"
  cp "$wanted" "$venv/installed.txt"
)

# Prints the folder to run Bazel in. Bazel refuses a path with a space, so such a checkout gets a
# stand-in that is made of links.
bazel_workspace() {
  if [[ $root != *[[:space:]]* ]]; then
    echo "$root"
    return
  fi
  local stand_in entry
  stand_in=$cache/workspaces/$(sha256sum <<<"$root" | cut -c1-16)
  mkdir -p "$stand_in"
  find "$stand_in" -maxdepth 1 -xtype l -delete
  for entry in "$root"/* "$root"/.bazel*; do
    [[ -L $stand_in/${entry##*/} ]] || ln -s "$entry" "$stand_in/"
  done
  echo "$stand_in"
}

# Bazel's server outlives us, so it must not inherit the lock on descriptor 9.
run_bazel() (cd "$(bazel_workspace)" && exec bazel "$@" 9>&- </dev/null)

# Changes whenever a file that the program may be built from is edited, added or removed.
source_fingerprint() (
  cd "$root" || exit
  find .bazelrc user.bazelrc WORKSPACE BUILD.bazel adapters cli conformance engine examples fuzz \
    harness invariants proofs properties ref spec support third_party tools trace \
    -name __pycache__ -prune -o -type f -printf '%p %s %C@\n' 2>/dev/null | cksum || true
)

# Brings .build/dexspec up to date. Asking Bazel takes seconds, so it is asked only after a change.
build_program() {
  local fingerprint
  fingerprint=$(source_fingerprint)
  [[ -x $build/dexspec && -f $build/fingerprint && $(<"$build/fingerprint") == "$fingerprint" ]] ||
    rebuild_program "$fingerprint"
}

rebuild_program() (
  install_packages build
  mkdir -p "$build"
  exec 9>"$build/lock"
  flock 9
  [[ -e $build/dexspec ]] || say "building; the first time takes about four minutes on two cores"
  if [[ -t 2 ]]; then
    run_bazel build --ui_event_filters=-info --show_result=0 //cli:dexspec >&2 ||
      fail "the build failed"
  elif ! run_bazel build //cli:dexspec &>"$build/log"; then
    cat "$build/log" >&2
    fail "the build failed"
  fi
  # A copy, since bazel-bin follows the configuration that was built last.
  install "$(bazel_workspace)/bazel-bin/cli/dexspec" "$build/dexspec.new" &&
    mv "$build/dexspec.new" "$build/dexspec" &&
    echo "$1" >"$build/fingerprint"
)
