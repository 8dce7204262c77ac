#!/bin/sh
# Installs the committed expressc from a git URL and from packages, deletes what it was installed
# from, and then uses it. Takes about three minutes on two cores.
set -eu

project=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A cargo home of its own, so that cargo's copy of the repository can be deleted too.
home=${CARGO_HOME:-$HOME/.cargo}
mkdir -p home "$home/registry"
for shared in registry config.toml; do
    [ ! -e "$home/$shared" ] || ln -s "$home/$shared" home/
done
export CARGO_HOME="$work/home" CARGO_TARGET_DIR="$work/target" EXPRESSC_CACHE_DIR="$work/cache"
export EXPRESSC_SCHEMAS="$work/schemas" CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0

# Nothing here is timed, so not even the checkers are optimised.
mkdir -p cache/.cargo
cat > cache/.cargo/config.toml <<'END'
[profile.release]
opt-level = 0
package."*".opt-level = 0
END

git clone --quiet "$project" checkout
cp checkout/tests/samples/washer.stp .
cargo install --quiet --debug --locked --root from-git --git "file://$work/checkout" expressc

libraries="express-parser express-plan express-codegen express-dynamic express-runtime step-aic
           step-aic-schemas step-shapes"
# Installing from the packages builds each of them, as verifying would.
(cd checkout && cargo package --quiet --workspace --no-verify)
set --
for package in expressc $libraries; do
    mkdir -p "packages/$package"
    tar -xzf target/package/"$package"-[0-9]*.crate -C "packages/$package" --strip-components 1
    [ "$package" = expressc ] || set -- "$@" --config "patch.crates-io.$package.path='$work/packages/$package'"
done
rm -rf checkout home/git
cargo install --quiet --debug --root from-packages --path packages/expressc "$@"
rm -rf packages

cat > kit.exp <<'END'
SCHEMA kit;
ENTITY bolt;
  size : INTEGER;
WHERE
  wr1: size > 0;
END_ENTITY;
END_SCHEMA;
END
cat > kit.stp <<'END'
ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'2;1');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('KIT'));
ENDSEC;
DATA;
#1=BOLT(0);
ENDSEC;
END-ISO-10303-21;
END

for route in git packages; do
    expressc=$work/from-$route/bin/expressc
    "$expressc" gen kit.exp --out "kit-$route"
    cargo build --quiet --manifest-path "kit-$route/Cargo.toml"

    rm -rf cache/checkers
    for engine in dynamic compiled; do
        status=0
        "$expressc" validate kit.stp --express kit.exp --engine "$engine" > report || status=$?
        cat report
        [ "$status" = 1 ]
        grep -q 'violation \[bolt.wr1\]' report
    done
    "$expressc" validate washer.stp --informal
    echo "installed from $route: gen and validate work"
done
