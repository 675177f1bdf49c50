# shellcheck shell=bash
# What the checks share. Each sources this from the project's root.

apt_get() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get -q "$@"
}

# Installs these Debian packages, if there are any, as root or with sudo.
install_packages() {
  (($#)) || return 0
  apt_get update
  apt_get install -y --no-install-recommends "$@"
}

# Builds target/debug/autoc as `cargo test` does, so that after that it costs nothing.
build_autoc() {
  cargo build --locked --test cli
}

# Without the target, `bindings/web/build` downloads a compiler, and so needs the list of packages.
has_wasm() {
  [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ]
}
