# shellcheck shell=bash
# Sourced by the other scripts: installs packages, and builds.
# shellcheck disable=SC2034 # The variables are for those scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_packages=(g++ meson ninja-build pkgconf libhwy-dev libgstreamer1.0-dev
  libgstreamer-plugins-base1.0-dev)

# Compiler flags for checks that do not depend on the SIMD target: one is much quicker to build.
one_target="-march=native -DHWY_COMPILE_ONLY_STATIC"

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# Installs those of the named Debian packages that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "There is no apt here. This needs your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "there is no sudo; install those packages as root"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2 || echo "Going on with the package lists at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
    die "could not install the packages"
}

# Shows a command's output only if it fails.
quietly() {
  local log
  log=$("$@" 2>&1) || {
    echo "$log" >&2
    die "failed: $*"
  }
}

# configure FOLDER OPTION...: sets up a build folder, or updates one.
configure() {
  local again=()
  [[ ! -e $1/build.ninja ]] || again=(--reconfigure)
  quietly meson setup "${again[@]}" "${@:2}" "$1" "$root"
}

# Builds the plugin alone, and puts it on GStreamer's path.
build_plugin() {
  local folder=${DCTSIM_BUILD_DIR:-$root/build-scripts}
  if [[ ! -e $folder/build.ninja ]]; then
    echo "Building dctsim in $folder, which takes a few minutes on two cores." >&2
    configure "$folder" -Dtests=disabled
  fi
  quietly ninja -C "$folder" plugin/libgstdctsim.so
  export GST_PLUGIN_PATH=$folder/plugin${GST_PLUGIN_PATH:+:$GST_PLUGIN_PATH}
}
