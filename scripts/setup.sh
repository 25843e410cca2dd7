# shellcheck shell=bash
# Sourced by the other scripts: installs packages, and builds.
# shellcheck disable=SC2034 # The variables are for those scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_packages=(g++ meson ninja-build pkgconf libhwy-dev libgstreamer1.0-dev
  libgstreamer-plugins-base1.0-dev libavformat-dev libavcodec-dev libswscale-dev libswresample-dev
  libjpeg-dev libpng-dev libtiff-dev libwebp-dev libexif-dev libcairo2-dev libcli11-dev)
media_packages=(gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-good
  gstreamer1.0-plugins-bad gstreamer1.0-libav fonts-dejavu-core)
python_packages=(python3-dev pybind11-dev python3-numpy)

# Compiler flags that do as -Dsimd=native does, for checks in which another tool runs Meson. Those
# check packaging, so they need little optimizing.
one_target="-march=native -DHWY_COMPILE_ONLY_STATIC -g0 -O1"

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# Runs a command until it no longer fails for want of apt's locks, for up to half an hour. apt's own
# option for that does not cover the lock on the package lists.
when_apt_is_free() {
  local log deadline=$((SECONDS + 1800)) told=false
  until log=$("$@" 2>&1); do
    if [[ $log != *"Could not get lock"* ]] || ((SECONDS > deadline)); then
      echo "$log" >&2
      return 1
    fi
    $told || echo "Waiting for another program to finish with apt." >&2
    told=true
    sleep 2
  done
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
  local apt=("${as_root[@]}" env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq)
  when_apt_is_free "${apt[@]}" update || echo "Going on with the package lists at hand." >&2
  when_apt_is_free "${apt[@]}" install -y --no-install-recommends "${missing[@]}" ||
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

# Runs Ninja with one line of progress: on a terminal it is redrawn, and elsewhere it grows.
with_progress() {
  local line log='' shown=0
  while IFS= read -r line; do
    log+=$line$'\n'
    [[ $line =~ ^\[([0-9]+)/([0-9]+)\] ]] || continue
    local percent=$((100 * BASH_REMATCH[1] / BASH_REMATCH[2]))
    if [[ -t 2 ]]; then
      printf '\rBuilding dctsim: %d%%' "$percent" >&2
    elif ((shown == 0 || percent / 10 > shown / 10)); then
      ((shown > 0)) || printf 'Building dctsim:' >&2
      printf ' %d%%' "$percent" >&2
    fi
    shown=$((percent + (percent == 0)))
  done < <(NINJA_STATUS='[%f/%t] ' ninja "$@" 2>&1 || echo "ninja failed")
  ((shown == 0)) || echo >&2
  [[ $log != *$'ninja failed\n' ]] || { echo "$log" >&2 && die "the build failed"; }
}

# set_up_native FOLDER OPTION...: keeps a build folder that has this CPU's best SIMD target alone,
# and no tests. It is set up again on another CPU. One that the user set up is left as it is.
set_up_native() {
  local folder=$1 cpu
  cpu="$(uname -m) $(grep -m 1 -E '^(flags|Features)' /proc/cpuinfo 2>/dev/null || true)"
  if [[ ! -e $folder/build.ninja ]]; then
    configure "$folder" -Dsimd=native -Dunity=on -Dtests=disabled "${@:2}"
  elif [[ -e $folder/made-for && $(<"$folder/made-for") != "$cpu" ]]; then
    configure "$folder"
  else
    return 0
  fi
  echo "$cpu" >"$folder/made-for"
}

# Installs what the command needs, builds it and the plugin, and sets $dctsim to its path.
build_command() {
  local folder=${DCTSIM_BUILD_DIR:-$root/build-scripts}
  need_packages "${build_packages[@]}" "${media_packages[@]}"
  dctsim=$folder/tools/dctsim
  set_up_native "$folder" -Dcommand=enabled
  grep -q 'build tools/dctsim:' "$folder/build.ninja" || configure "$folder" -Dcommand=enabled
  with_progress -C "$folder" tools/dctsim plugin/libgstdctsim.so
}

# run_fidelity PROGRAM ARGUMENT...: builds the Python package, and runs one of tests/fidelity on it.
run_fidelity() {
  local folder=${DCTSIM_BUILD_DIR:-$root/build-scripts}
  need_packages "${build_packages[@]}" "${python_packages[@]}" ffmpeg python3-av python3-pil
  set_up_native "$folder" -Dpython=enabled
  grep -q 'build python/dctsim/_native' "$folder/build.ninja" || configure "$folder" -Dpython=enabled
  with_progress -C "$folder" "$(grep -m 1 -oP '^build \Kpython/dctsim/_native[^/:]*(?=:)' "$folder/build.ninja")"
  DCTSIM_BUILD_DIR=$folder PYTHONPATH=$folder/python PYTHONDONTWRITEBYTECODE=1 \
    exec /usr/bin/python3 "$root/tests/fidelity/$1.py" "${@:2}"
}
