# shellcheck shell=bash
# Debian packages for ./adspipe, tests/run and bench/run.

has_gdal() {
  [[ -n ${ADS_GDAL_LIBRARY:-} ]] && return
  local folder
  for folder in /usr/lib/*-linux-gnu /usr/lib /usr/lib64 /usr/local/lib /opt/homebrew/lib; do
    compgen -G "$folder/libgdal.*" >/dev/null && return
  done
  return 1
}

# Installs those of the packages that are missing. Standard output is kept for results.
install_packages() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  if ! command -v apt-get >/dev/null || ! command -v "${as_root[0]:-apt-get}" >/dev/null; then
    echo "error: install these Debian packages, or your system's equivalents, and try again: ${missing[*]}" >&2
    return 1
  fi
  echo "Installing ${missing[*]}..." >&2
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  { "${apt[@]}" update && "${apt[@]}" install --yes --no-install-recommends "${missing[@]}"; } </dev/null >/dev/null
}
